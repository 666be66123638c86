//! Runs programs at the project's root, with our own tools first on the path.

use anyhow::{Context, Result, ensure};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the project")
}

pub fn tools_folder() -> PathBuf {
    root().join("target").join("tools")
}

#[derive(Clone)]
pub struct Shell {
    path: Vec<PathBuf>,
}

impl Shell {
    pub fn new() -> Self {
        Self { path: env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect() }
    }

    /// The same shell, with the programs in `folder` first.
    pub fn with(&self, folder: PathBuf) -> Self {
        Self { path: [&[folder], &self.path[..]].concat() }
    }

    pub fn find(&self, program: &str) -> Option<PathBuf> {
        which::which_in(program, Some(self.joined_path()), root()).ok()
    }

    /// `line` is a program and its arguments, split at spaces. Paths go in through `Command::arg`.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let program = words.next().unwrap_or_default();
        let mut command = Command::new(self.find(program).unwrap_or_else(|| program.into()));
        command.args(words).current_dir(root()).env("PATH", self.joined_path());
        // Cargo sets these for xtask itself. Passed on, they would make build scripts run again.
        for (name, _) in env::vars_os() {
            if name
                .to_str()
                .is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
            {
                command.env_remove(name);
            }
        }
        command
    }

    pub fn run(&self, line: &str) -> Result<()> {
        run(&mut self.command(line))
    }

    /// What `line` prints, if it succeeds.
    pub fn read(&self, line: &str) -> Option<String> {
        let output = self.command(line).stderr(Stdio::null()).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn joined_path(&self) -> OsString {
        env::join_paths(&self.path).unwrap_or_default()
    }
}

pub fn run(command: &mut Command) -> Result<()> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default();
    let words: Vec<_> =
        [program].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy()).collect();
    let line = words.join(" ");
    eprintln!("$ {line}");
    let status = command.status().with_context(|| format!("cannot start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}
