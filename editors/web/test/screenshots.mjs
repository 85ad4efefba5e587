// Pictures of every example's trees in target/screenshots, to be looked at: node test/screenshots.mjs
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { repository } from "../../packaging/cargo.mjs";
import { DESKTOP, launch, PHONE, serve } from "./browser.mjs";

const [user, host] = await Promise.all([launch(), serve()]);
try {
  for (const [size, name, theme] of [[DESKTOP, "desktop", "light"], [PHONE, "phone", "dark"]]) {
    await user.resize(size);
    await user.devTools("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value: process.env.THEME ?? theme }] });
    await user.driver.get(host.home);
    for (const example of readdirSync(`${repository}/examples`)) {
      await user.choose("Examples", example.replace("exam.derivation", "Practice exam"));
      await sleep(300);
      await (size === PHONE && user.click(/^Derivation$/));
      for (const kind of example.endsWith("derivation") ? [""] : ["Typing", "Evaluation"]) {
        await (kind && user.choose("Kind of derivation", kind));
        await sleep(500);
        await user.seen("#tree[aria-busy=false]");
        await user.screenshot(`${name}-${example}-${kind}`);
      }
    }
  }
} finally {
  await Promise.all([user.quit(), host.close()]);
}
