mod bank;
mod bench;
mod chorus;
mod concert;
mod console;
mod keys;
mod outputs;
mod wire;
