// Carries messages and samples between the page and the wasm player. `web/src/messages.rs` defines
// the same messages for the other end.
//
// `process` allocates nothing, so it sends nothing. Every report answers a command, and between
// reports the page follows the audio clock.

/**
 * @typedef {{ type: "load", wasm: Uint8Array<ArrayBuffer> }
 *   | { type: "play", serial: number, score: Uint8Array, keepPlace: boolean, looping: boolean, asPiezo: boolean,
 *       isMuted: boolean, start: number, end: number, from: number }
 *   | { type: "loop", looping: boolean }
 *   | { type: "bank", bank: Uint8Array, seed: number }
 *   | { type: "press", key: number }
 *   | { type: "ask" }
 *   | { type: "stop", serial: number }} Command
 *
 * @typedef {{ type: "position", serial: number, sample: number, seconds: number, looping: boolean }
 *   | { type: "ended", serial: number }
 *   | { type: "keypad", bank: number, mode: number, recording: Uint8Array, singers: number }
 *   | { type: "failed", reason: string }} Report
 *
 * @typedef {object} Player
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {(keepPlace: boolean, asPiezo: boolean, start: number, end: number, from: number) => number} play
 * @property {() => void} stop
 * @property {(looping: boolean) => void} set_looping
 * @property {() => number} position
 * @property {(isMuted: boolean) => number} render
 * @property {(length: number, seed: number) => number} reserve_bank
 * @property {(length: number) => number} load_bank
 * @property {(key: number) => void} press
 * @property {() => void} stop_keypad
 * @property {() => number} keypad_mode
 * @property {() => number} singers
 * @property {() => number} recording_length
 * @property {(index: number) => number} recorded
 */

const BLOCK_SAMPLES = 128;

class BirdsmithProcessor extends AudioWorkletProcessor {
  /** @type {Player | undefined} */
  #player;
  /** @type {Float32Array | undefined} */
  #block;
  #serial = 0;
  #playing = false;
  #looping = false;
  #isMuted = false;
  #reportedMode = 0;
  #reportedSingers = 0;
  #banks = 0;

  constructor() {
    super();
    this.port.onmessage = (/** @type {MessageEvent<Command>} */ event) => {
      try {
        this.#obey(event.data);
      } catch (error) {
        this.#report({ type: "failed", reason: String(error) });
      }
    };
  }

  /**
   * @param {Float32Array[][]} _inputs
   * @param {Float32Array[][]} outputs
   * @returns {boolean}
   */
  process(_inputs, outputs) {
    if (this.#player && this.#block) {
      this.#player.render(this.#isMuted);
      outputs[0][0].set(this.#block);
    }
    return true;
  }

  /** @param {Command} command */
  #obey(command) {
    if (command.type === "load") {
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(command.wasm));
      this.#player = /** @type {Player} */ (/** @type {unknown} */ (exports));
      // The module's memory never grows, so one view lasts.
      this.#block = new Float32Array(this.#player.memory.buffer, this.#player.render(true), BLOCK_SAMPLES);
      return;
    }
    const player = this.#player;
    if (!player) throw new Error("the player is not loaded");
    switch (command.type) {
      case "play": {
        const address = player.reserve(command.score.length);
        if (address) new Uint8Array(player.memory.buffer).set(command.score, address);
        const { keepPlace, asPiezo, start, end, from } = command;
        if (!player.play(keepPlace, asPiezo, start, end, from)) throw new Error("the player refused the score");
        player.set_looping((this.#looping = command.looping));
        player.stop_keypad();
        this.#isMuted = command.isMuted;
        this.#serial = command.serial;
        this.#playing = true;
        break;
      }
      case "loop":
        player.set_looping((this.#looping = command.looping));
        break;
      case "stop":
        player.stop();
        player.stop_keypad();
        this.#serial = command.serial;
        break;
      case "bank": {
        const address = player.reserve_bank(command.bank.length, command.seed);
        if (address) new Uint8Array(player.memory.buffer).set(command.bank, address);
        if (!player.load_bank(command.bank.length)) throw new Error("the keypad refused the bank");
        this.#banks++;
        break;
      }
      case "press":
        player.stop();
        player.press(command.key);
        this.#playing = false;
        this.#reportKeypad(player);
        break;
    }
    if (player.keypad_mode() !== this.#reportedMode || player.singers() !== this.#reportedSingers) this.#reportKeypad(player);
    if (this.#playing) this.#reportPosition(player);
  }

  /** @param {Player} player */
  #reportPosition(player) {
    const [serial, sample] = [this.#serial, player.position()];
    this.#playing = sample >= 0;
    if (this.#playing) this.#report({ type: "position", serial, sample, seconds: currentTime, looping: this.#looping });
    else this.#report({ type: "ended", serial });
  }

  /** @param {Player} player */
  #reportKeypad(player) {
    this.#reportedMode = player.keypad_mode();
    this.#reportedSingers = player.singers();
    const recording = Uint8Array.from({ length: player.recording_length() }, (_, index) => player.recorded(index));
    this.#report({ type: "keypad", bank: this.#banks, mode: this.#reportedMode, recording, singers: this.#reportedSingers });
  }

  /** @param {Report} report */
  #report(report) {
    this.port.postMessage(report);
  }
}

registerProcessor("birdsmith", BirdsmithProcessor);
