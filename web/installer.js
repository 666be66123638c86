// Espressif's esptool-js, as the few steps that `link/esptool.rs` takes. Both are loaded only for an install.

const BAUD = 115200;
const RESET_MS = 100;
const CLOSE_MS = 2000;

/** Each takes about a second. esptool-js tries a short and a long reset in turn. */
const SYNC_ATTEMPTS = 5;

/** @type {typeof import("esptool-js")} */
const esptool = await import(new URL(`esptool/bundle.js${new URL(import.meta.url).search}`, import.meta.url).href);

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * @typedef {object} Chip
 * @property {string} name
 * @property {[number, number]} revision
 * @property {number} [crystalMhz]
 */

/**
 * What only some of esptool-js's chips can tell.
 * @typedef {Partial<Record<"getMajorChipVersion" | "getMinorChipVersion", (loader: unknown) => Promise<number>>>} Revised
 */

class Installer {
  #transport;
  #loader;

  /** @param {SerialPort} port */
  constructor(port) {
    const terminal = { clean() {}, write() {}, writeLine() {} };
    this.#transport = new esptool.Transport(port);
    // A change of speed would close the port and open it again, which resets most boards.
    this.#loader = new esptool.ESPLoader({ transport: this.#transport, baudrate: BAUD, terminal });
  }

  /**
   * Restarts the board in its ROM's loader, and changes nothing.
   * @returns {Promise<Chip | "shut" | "silent" | "unknown">}
   */
  async detect() {
    const loader = this.#loader;
    try {
      await loader.detectChip("default_reset", SYNC_ATTEMPTS);
    } catch (error) {
      if (error instanceof esptool.UnexpectedChipIdError || error instanceof esptool.UnexpectedChipMagicError) return "unknown";
      // The transport takes note of the speed once the port is open.
      return this.#transport.baudrate === BAUD ? "silent" : "shut";
    }
    const name = loader.chip.CHIP_NAME;
    if (name === "ESP32") return { name, revision: [0, 0], crystalMhz: await loader.chip.getCrystalFreq(loader) };
    const chip = /** @type {Revised} */ (name === "ESP32-C3" ? loader.chip : {});
    return { name, revision: [(await chip.getMajorChipVersion?.(loader)) ?? 0, (await chip.getMinorChipVersion?.(loader)) ?? 0] };
  }

  /**
   * Puts Espressif's flasher in the chip's RAM.
   * @returns {Promise<number | undefined>} The size of the flash, if it tells.
   */
  async prepare() {
    await this.#loader.chip.postConnect?.(this.#loader);
    await this.#loader.runStub();
    const size = /** @type {import("esptool-js").FlashSizeValues | undefined} */ (await this.#loader.detectFlashSize());
    return size && this.#loader.flashSizeBytes(size);
  }

  /**
   * @param {number} address
   * @param {Uint8Array} data
   * @param {(done: number, due: number) => void} report
   * @returns {Promise<string>} The MD5 that the chip finds there afterwards.
   */
  async write(address, data, report) {
    await this.#loader.writeFlash({
      fileArray: [{ address, data }],
      flashMode: "keep",
      flashFreq: "keep",
      flashSize: "keep",
      eraseAll: false,
      compress: true,
      reportProgress: (_, done, due) => report(done, due),
    });
    return this.#loader.flashMd5sum(address, data.length);
  }

  /** Restarts the board as it now is, and lets go of the port, whatever state that is in. */
  async close() {
    const restart = async () => {
      await this.#transport.setDTR(false);
      await this.#transport.setRTS(true);
      await sleep(RESET_MS);
      await this.#transport.setRTS(false);
    };
    for (const step of [restart, () => this.#transport.disconnect()]) {
      await Promise.race([step().catch(() => {}), sleep(CLOSE_MS)]);
    }
  }
}

/**
 * @param {SerialPort} port A closed one.
 * @returns {Installer}
 */
export const installerFor = (port) => new Installer(port);
