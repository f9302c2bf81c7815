// cairn-chain/file: a Holder's state in a file. It stands apart, so that browsers never load it.
//
// Node has no file locks, and a lock file would outlive a killed process. So a writer
//
//   1. writes its state to a draft beside the file, under a name of its own;
//   2. deletes every other draft;
//   3. checks that the file still holds the previous state;
//   4. renames its draft to the file, or starts again if the draft is gone.
//
// Of two writers, the one whose draft came later either deletes the other's, or finds that it has
// been renamed and so fails the check. Nobody waits, and a dead writer's draft is cleared away.
import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CairnError } from "./error.js";
import type { Store } from "./store.js";

const DRAFT_ENDING = /^\.[0-9a-f-]{36}\.draft$/;
const LONGEST_PAUSE_MS = 10;
const LARGEST_FILE = 1 << 20; // far above any state

function nullIfMissing(error: NodeJS.ErrnoException): null {
  if (error.code === "ENOENT") return null;
  throw error;
}

/** Every writer must use the same name, and a rename must not replace a symbolic link. */
async function realPath(path: string): Promise<string> {
  const entry = await fs.lstat(path).catch(nullIfMissing);
  return entry ? fs.realpath(path) : join(await fs.realpath(dirname(path)), basename(path));
}

async function read(path: string): Promise<Buffer | null> {
  const entry = await fs.stat(path).catch(nullIfMissing);
  if (!entry) return null;
  if (!entry.isFile() || entry.size > LARGEST_FILE)
    throw new CairnError("foreign", `${path} is not a file with a Holder's state`);
  // A save replaces the file under one name only.
  if (entry.nlink > 1)
    throw new CairnError(
      "invalid",
      `${path} has another hard link, which would release its values again; remove that link`,
    );
  return fs.readFile(path);
}

async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return; // it has no such call
  const folder = await fs.open(dirname(path), "r");
  await folder.sync().finally(() => folder.close());
}

/** Only root can write a file that it does not own, and it must not lock the owner out. */
async function writeDraft(draft: string, state: Uint8Array, path: string): Promise<void> {
  const old = process.geteuid?.() === 0 ? await fs.stat(path).catch(nullIfMissing) : null;
  const file = await fs.open(draft, "wx", 0o600);
  try {
    if (old && old.uid !== 0) await file.chown(old.uid, old.gid);
    await file.writeFile(state);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function deleteOtherDrafts(path: string, own: string): Promise<void> {
  for (const name of await fs.readdir(dirname(path))) {
    const other = join(dirname(path), name);
    if (other !== own && other.startsWith(path) && DRAFT_ENDING.test(other.slice(path.length)))
      await fs.unlink(other).catch(nullIfMissing);
  }
}

async function replace(path: string, state: Uint8Array, previous: Uint8Array | null) {
  for (;;) {
    const draft = `${path}.${randomUUID()}.draft`;
    try {
      await writeDraft(draft, state, path);
      await deleteOtherDrafts(path, draft);
      const stored = await read(path);
      if (stored && previous ? !stored.equals(previous) : stored !== previous) return false;
      if ((await fs.rename(draft, path).catch(nullIfMissing)) !== null) break;
    } finally {
      await fs.unlink(draft).catch(nullIfMissing);
    }
    // Two writers may have deleted each other's drafts, and must not do so for ever.
    await sleep(Math.random() * LONGEST_PAUSE_MS);
  }
  await syncFolder(path);
  return true;
}

async function load(path: string): Promise<Uint8Array | null> {
  const state = await read(path);
  // Its writer may not have synced yet, and peek must not show a round that a power cut unspends.
  if (state) await syncFolder(path);
  return state;
}

/** The file at `path`, on a local disk. Its folder must exist, and be writable. */
export function fileStore(path: string): Store {
  if (typeof path !== "string" || path === "")
    throw new CairnError("invalid", "fileStore needs a path, as a string");
  const absolute = resolve(path);
  const fail = (error: Error) => {
    if (error instanceof CairnError) throw error;
    throw Object.assign(new CairnError("system", `${path}: ${error.message}`), { cause: error });
  };
  return {
    load: () => realPath(absolute).then(load).catch(fail),
    save: (state, previous) =>
      realPath(absolute)
        .then((real) => replace(real, state, previous))
        .catch(fail),
  };
}
