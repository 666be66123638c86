// esp32-mock-bootloader on loopback: another party's idea of the ROM's loader and the flasher stub.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { esptool, python } from "./devkit.js";
import { scratch } from "./sound.js";

const WRITE_REGISTER = 0x09;

/** The commands that begin a write or an erase. */
const CHANGES = [0x02, 0x10, 0xd0, 0xd1];

/** The mock's fuses are blank, which would be a C3 of revision 0.0. */
export const c3Revision = (minor) => ({ 0x60008850: minor << 18 });

/** It has a 26 MHz crystal unless the UART's divider says otherwise. */
export const CRYSTAL_40_MHZ = { 0x3ff40014: Math.round(40e6 / 115200) };

export class Mock {
  onData = () => {};
  isChanged = false;
  #chip;
  #port;
  #registers;
  #socket;

  static async start(t, chip, registers = {}) {
    const mock = new Mock();
    const child = python("-m", "esp32_mock_bootloader.cli", "run", "--chip", chip, "--bind", "127.0.0.1", "--port", "0");
    t.after(() => (mock.#socket?.destroy(), child.kill()));
    const lines = createInterface(child.stdout);
    const [greeting] = await once(lines, "line");
    [mock.#chip, mock.#port, mock.#registers] = [chip, Number(greeting.match(/127\.0\.0\.1:(\d+)/)[1]), registers];
    return mock;
  }

  /** A new connection is a chip that has just started. */
  async restart() {
    this.#socket?.destroy();
    const socket = (this.#socket = connect(this.#port, "127.0.0.1").setNoDelay(true));
    for (const [address, value] of Object.entries(this.#registers)) {
      const words = Buffer.from(Uint32Array.of(0, Number(address), value, 0xffffffff, 0).buffer);
      socket.write(Buffer.from([0xc0, 0, WRITE_REGISTER, 16, 0, ...words, 0xc0]));
      await once(socket, "data");
    }
    socket.on("data", (bytes) => this.onData(bytes));
  }

  send(packet) {
    this.isChanged ||= CHANGES.includes(packet[2]);
    this.#socket.write(packet);
  }

  /** Runs esptool against it. */
  esptool(...args) {
    this.#socket?.destroy();
    return esptool("--chip", this.#chip, "--port", `socket://127.0.0.1:${this.#port}`, "--before", "no-reset", "--after", "no-reset", ...args);
  }

  /** As far as the start of the second slot. */
  async readFlash() {
    const file = join(scratch, "mock-flash.bin");
    await this.esptool("read-flash", "0", "0x101000", file);
    this.isChanged = false;
    return (this.flash = readFileSync(file));
  }
}
