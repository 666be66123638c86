import assert from "node:assert/strict";
import { test } from "node:test";
import { button, download, drag, field, openPlayground, takeHeard } from "./rig/browser.js";
import { Pico } from "./rig/pico.js";
import { RATE, assertHolds, assertSteady, firmware, render, twelveBits, values, wavSamples } from "./rig/sound.js";

test("an edited bird is the same in the worklet, the WAV, the command line and the Pico's DAC", async (t) => {
  const page = await openPlayground(t);
  await page.getByRole("radio", { name: "Sinc middle" }).check();
  await drag(page, "Peak", 0.65);
  const peak = Number(await field(page, "Peak, typed").inputValue());
  await takeHeard(page);

  await button(page, "Play").click();
  const heard = await takeHeard(page);
  const uf2 = await download(page, "Download UF2");
  const wav = await download(page, "Download WAV");
  const song = await download(page, "Save");

  const { curve, stop_hz } = JSON.parse(song.bytes).syllables.swoop;
  assert.deepEqual([curve, stop_hz], ["sinc-middle", peak]);
  assert.ok(peak > 3000);
  assert.ok(!wav.bytes.equals(render("cardinal-cornell")), "the edits changed the sound");

  const samples = wavSamples(wav.bytes);
  assert.equal(samples.length, 3.9 * RATE);
  assertHolds(heard, samples);
  assert.ok(wav.bytes.equals(render(song.path)), "the command line renders the same WAV");
  assert.ok(uf2.bytes.equals(firmware([song.path], "mcp4822")), "the command line makes the same UF2");

  for (const channel of new Pico(uf2.bytes).run(4.2).dac()) {
    assertHolds(values(channel), samples.map(twelveBits), 2048);
    assertSteady(channel);
    assert.ok(channel.length > 4.19 * RATE, "the words go on after the song");
  }
});
