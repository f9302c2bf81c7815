// Drives WebKit, Safari's engine, through WebKitWebDriver on a display of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 60_000;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Repeats `attempt` until it gives something true. */
export async function until(attempt) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(50)) {
    const result = await attempt();
    if (result) return result;
  }
  throw new Error(`gave up waiting for ${attempt}`);
}

export async function startWebKit() {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["--auto-servernum", "WebKitWebDriver", `--port=${port}`], {
    detached: true, // so that the display and the browser end with it
    stdio: "ignore",
  });
  await once(driver, "spawn");
  const stop = () => process.kill(-driver.pid);

  async function send(path, body) {
    const options = body && { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, options);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }

  let session;
  try {
    await until(() => send("/status").catch(() => false));
    session = `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }

  async function find(selector) {
    const found = await send(`${session}/element`, { using: "css selector", value: selector });
    return `${session}/element/${Object.values(found)[0]}`;
  }

  return {
    stop,
    open: (url) => send(`${session}/url`, { url }),
    run: (script, ...args) => send(`${session}/execute/sync`, { script, args }),
    click: async (selector) => send(`${await find(selector)}/click`, {}),
    /** For a file's input, the text is its path. */
    type: async (selector, text) => send(`${await find(selector)}/value`, { text }),
  };
}
