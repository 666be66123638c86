//! The choices that go to a board with the songs.

mod choosing;

use super::switches;
use birdsmith_device::{Action, Autoplay, Board, Key, Output, Pin, Role, Settings, TimeOfDay, Trigger};
use std::mem::discriminant;

/// The songs that a board gets, besides any that are put on keys.
#[derive(Clone, Debug, PartialEq)]
pub enum Cargo {
    SongOnShow,
    Concert,
    /// Places on the shelf, in the order of the bank that they came from.
    Unpacked(Vec<usize>),
}

/// A key, or for `None` the trigger.
pub type Switch = Option<Key>;

/// What a switch does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Duty {
    /// A song here counts among the cargo.
    Act(Action),
    /// Plays the song at this place on the shelf, which the board gets too.
    Shelf(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Board(Board),
    Output(Output),
    Autoplay(Autoplay),
    Volume(u8),
    Alarm(Option<TimeOfDay>),
    Trigger(Trigger),
    Pin(Role, Pin),
    Cargo(Cargo),
    Duty(Switch, Duty),
    FillKeys,
    LabKeys,
    /// The ticked songs, as a concert: at power-up, unless there is an alarm.
    Chorus,
    /// Forgets every choice but that of the board.
    Reset,
}

impl Choice {
    fn is_wiring(&self) -> bool {
        matches!(self, Self::Output(_) | Self::Pin(..) | Self::Trigger(_))
    }

    fn is_about_the_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pin(one, _), Self::Pin(other, _)) => one == other,
            (Self::Duty(one, _), Self::Duty(other, _)) => one == other,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Outfit {
    pub board: Board,
    /// Its keys are not used: `duties` stand in for them.
    pub settings: Settings,
    pub cargo: Cargo,
    /// The last bank that was pulled or opened.
    pub unpacked: Option<Cargo>,
    /// Whether that bank gave a concert, so that its birds became the ticked ones.
    pub has_unpacked_chorus: bool,
    /// Whether the user chose the cargo, or it only came with a way to sing.
    pub is_cargo_chosen: bool,
    duties: [Duty; Key::COUNT + 1],
    /// The user's own choices, which win over those of a board or a bank, each with the board that it was made for.
    chosen: Vec<(Board, Choice)>,
    /// How each family of board was wired when it was last on show.
    pub parked: Vec<(Board, Settings)>,
    /// Whether the concert was the page's idea, and goes with the ESP32.
    has_offered_concert: bool,
}

impl Outfit {
    pub fn new() -> Self {
        let settings = Settings::new(Output::Mcp4822, Autoplay::Once);
        let duties = duties(&settings);
        Self {
            board: Board::Pico,
            settings,
            cargo: Cargo::SongOnShow,
            unpacked: None,
            has_unpacked_chorus: false,
            is_cargo_chosen: false,
            duties,
            chosen: Vec::new(),
            parked: Vec::new(),
            has_offered_concert: false,
        }
    }

    pub fn duty(&self, switch: Switch) -> Duty {
        self.duties[switch.map_or(Key::COUNT, Key::index)]
    }

    pub fn duty_mut(&mut self, switch: Switch) -> &mut Duty {
        &mut self.duties[switch.map_or(Key::COUNT, Key::index)]
    }

    pub(super) fn carries_chorus(&self) -> bool {
        match self.cargo {
            Cargo::SongOnShow => false,
            Cargo::Concert => true,
            Cargo::Unpacked(_) => self.has_unpacked_chorus,
        }
    }

    /// The user's own choices, each by its place in [`Self::all_choices`].
    pub fn numbered_choices(&self) -> impl Iterator<Item = (Board, usize)> {
        let all = self.all_choices(self.board);
        self.chosen.iter().filter_map(move |(board, choice)| {
            Some((*board, all.iter().position(|other| other.is_about_the_same(choice))?))
        })
    }

    /// Takes what these settings now are for the user's own choices.
    pub fn count_as_chosen(&mut self, numbered: &[(Board, usize)]) {
        let choice =
            |&(board, number): &(Board, usize)| Some((board, self.all_choices(board).get(number)?.clone()));
        self.chosen = numbered.iter().filter_map(choice).collect();
    }

    /// Every setting as it is for `board`. Browsers store places in this list, so new ones go last.
    fn all_choices(&self, board: Board) -> Vec<Choice> {
        let parked = self.parked.iter().find(|parked| is_wired_alike(parked.0, board));
        let Settings { autoplay, volume, alarm, .. } = self.settings;
        let Settings { output, trigger, pins, .. } =
            parked.filter(|_| !is_wired_alike(board, self.board)).map_or(self.settings, |parked| parked.1);
        let mut all = vec![
            Choice::Output(output),
            Choice::Autoplay(autoplay),
            Choice::Volume(volume),
            Choice::Alarm(alarm),
            Choice::Trigger(trigger),
        ];
        all.extend(switches().map(|switch| Choice::Duty(switch, self.duty(switch))));
        all.extend(Role::ALL.iter().map(|&role| Choice::Pin(role, pins[role])));
        all
    }

    /// Another family has other pins and outputs, so each keeps its own wiring.
    pub(super) fn set_board(&mut self, board: Board) {
        if !board.is_esp() {
            self.withdraw_concert();
        }
        self.parked.retain(|(parked, _)| !is_wired_alike(*parked, self.board));
        self.parked.push((self.board, self.settings));
        let parked = self.parked.iter().find(|(parked, _)| is_wired_alike(*parked, board));
        self.wire_as(parked.map_or(Settings::new(board.outputs()[0], Autoplay::Once), |&(_, wiring)| wiring));
        self.board = board;
    }

    fn withdraw_concert(&mut self) {
        if std::mem::take(&mut self.has_offered_concert) {
            (self.cargo, self.settings.autoplay) = (Cargo::SongOnShow, Autoplay::Once);
            self.chosen.retain(|(_, choice)| !matches!(choice, Choice::Autoplay(_)));
        }
    }

    fn wire_as(&mut self, Settings { output, pins, trigger, .. }: Settings) {
        (self.settings.output, self.settings.pins, self.settings.trigger) = (output, pins, trigger);
    }

    /// Takes a connected board's wiring, so that a push keeps it, and the rest unless a bank was opened.
    pub(super) fn follow_board(&mut self, board: Settings) {
        if self.unpacked.is_none() {
            self.settings = board;
            for (duty, on_board) in self.duties.iter_mut().zip(duties(&board)) {
                // Its songs are not the page's.
                if !matches!(on_board, Duty::Act(Action::Song(_))) {
                    *duty = on_board;
                }
            }
        }
        self.wire_as(board);
        self.restore_choices();
    }

    /// Takes a bank's settings and songs, so that the same bank can be made again.
    pub(super) fn follow_bank(&mut self, made_for: Option<Board>, settings: Settings, songs: Vec<usize>) {
        self.withdraw_concert();
        let wiring = std::mem::replace(&mut self.settings, settings);
        if made_for.is_some_and(|board| !is_wired_alike(board, self.board)) {
            self.wire_as(wiring);
        }
        self.duties = duties(&settings);
        (self.cargo, self.unpacked) = (Cargo::Unpacked(songs.clone()), Some(Cargo::Unpacked(songs)));
        self.restore_choices();
    }

    fn restore_choices(&mut self) {
        for (board, choice) in self.chosen.clone() {
            if !choice.is_wiring() || is_wired_alike(board, self.board) {
                self.set(choice);
            }
        }
    }

    fn set(&mut self, choice: Choice) {
        match choice {
            Choice::Output(output) => self.settings.output = output,
            Choice::Autoplay(autoplay) => self.settings.autoplay = autoplay,
            Choice::Volume(volume) => self.settings.volume = volume,
            Choice::Alarm(alarm) => self.settings.alarm = alarm,
            Choice::Trigger(trigger) => self.settings.trigger = trigger,
            Choice::Pin(role, pin) => self.settings.pins[role] = pin,
            Choice::Duty(switch, duty) => *self.duty_mut(switch) = duty,
            _ => return,
        }
        let is_replaced = |(board, old): &(Board, Choice)| {
            old.is_about_the_same(&choice) && (!old.is_wiring() || is_wired_alike(*board, self.board))
        };
        match self.chosen.iter().position(is_replaced) {
            Some(index) => self.chosen[index].1 = choice,
            None => self.chosen.push((self.board, choice)),
        }
    }
}

pub fn is_wired_alike(one: Board, other: Board) -> bool {
    one == other || !one.is_esp() && !other.is_esp()
}

fn duties(settings: &Settings) -> [Duty; Key::COUNT + 1] {
    std::array::from_fn(|index| {
        Duty::Act(Key::all().nth(index).map_or(settings.on_trigger, |key| settings.keys[key]))
    })
}
