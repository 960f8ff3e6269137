/**
 * What a folder of parts records. While parts are being made, a pending record lists them and each leaves a
 * receipt, so that tasks on many machines never write the same file. The last receipt turns them
 * all into the manifest.
 */
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import { type ConfigMap, fromPlain, parseJson, toJson, toPlain } from "../../config/mod.ts";
import { attempt } from "../../formats/sink/temporary.ts";
import { withRecord } from "../../generators/seasons/recorded.ts";
import { FOLDER_PENDING, folderManifestIn } from "../../manifest/folder.ts";
import { type Claims, claims, readRecord } from "../../manifest/read.ts";
import { shortHash } from "../../manifest/checksum.ts";
import type { Statistics } from "../../tensor/statistics.ts";

/** What decides the bytes of every part. */
export interface Identity {
  readonly shards: number;
  readonly config: ConfigMap;
  /** Of the file that `datagen.Load` reads. */
  readonly input_sha256?: string;
}

/** One data file. A shard has several where npy takes a file for each field. */
export interface Part {
  readonly file: string;
  readonly shard: number;
  readonly first_row: number;
  readonly rows: number;
  readonly bytes: number;
  readonly sha256: string;
  readonly seal?: string;
  readonly device: string;
}

export interface Pending extends Identity {
  /** The shards that are to be made. */
  readonly pending: readonly number[];
}

export interface Receipt {
  readonly parts: readonly Part[];
  /** For each field. */
  readonly statistics: readonly Statistics[];
}

export interface FolderManifest extends Identity, Claims {
  readonly parts: readonly Part[];
}

const IDENTITY = { shards: z.int().min(1), input_sha256: z.string().optional() };
const PARTS = z.array(z.object({
  file: z.string().regex(/^part-[^/\\]+$/, "expected the name of a part"),
  shard: z.int().min(0),
  first_row: z.int(),
  rows: z.int(),
  bytes: z.int(),
  sha256: z.string(),
  seal: z.string().optional(),
  device: z.string(),
}));
const RECEIPT = z.object({ parts: PARTS, statistics: z.array(z.custom<Statistics>()) });
const RECEIPT_NAME = /^([0-9a-f]{16})-(\d+)\.json$/;

export function recordText(record: object): string {
  return `${toJson(fromPlain(record), 2)}\n`;
}

/** A record with a config, which is kept as it stands: `fromPlain` would make 1.0 an integer. */
export function configRecordText(record: object, config: ConfigMap): string {
  return `${toJson((fromPlain(record) as ConfigMap).set("config", config), 2)}\n`;
}

/** What `read` gives for `path`. Another task may remove the file at any moment. */
function ifThere<T>(path: string, read: (path: string) => T): T | undefined {
  try {
    return read(path);
  } catch (error) {
    if (existsSync(path)) throw error;
    return undefined;
  }
}

export function readPending(folder: string): Pending | undefined {
  const shape = { ...IDENTITY, pending: z.array(z.int()) };
  return ifThere(join(folder, FOLDER_PENDING), (path) => readRecord(path, shape));
}

export function readFolderManifest(folder: string): FolderManifest | undefined {
  const shape = { ...IDENTITY, ...claims(), parts: PARTS };
  const found = folderManifestIn(folder);
  return found === undefined ? undefined : ifThere(found, (path) => readRecord(path, shape));
}

/** The names in `folder`; none if it is not there. */
export function namesIn(folder: string): string[] {
  return attempt(() => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort()) ?? [];
}

/** The receipts of one identity. Their names carry its hash, so another's are never taken for them. */
export class Receipts {
  readonly #folder: string;
  readonly #hash: string;

  constructor(folder: string, { config, shards, input_sha256: input = "" }: Identity) {
    this.#folder = join(folder, dirname(FOLDER_PENDING));
    this.#hash = shortHash(toJson([config, BigInt(shards), input]));
  }

  path(shard: number): string {
    return join(this.#folder, `${this.#hash}-${shard}.json`);
  }

  /** The shards that have one. */
  shards(): Set<number> {
    const matches = namesIn(this.#folder).map((name) => RECEIPT_NAME.exec(name) ?? []);
    return new Set(matches.filter(([, hash]) => hash === this.#hash).map(([, , n]) => Number(n)));
  }

  /** By shard. One that can't be read counts as none, so that its part is made again. */
  read(): Map<number, Receipt> {
    const found = new Map<number, Receipt>();
    for (const shard of this.shards()) {
      const text = (): string => Deno.readTextFileSync(this.path(shard));
      attempt(() => found.set(shard, RECEIPT.parse(toPlain(parseJson(text())))));
    }
    return found;
  }

  /** Removes the pending record and all receipts, and their folder if nothing else is in it. */
  clear(): void {
    const names = namesIn(this.#folder).filter((name) => RECEIPT_NAME.test(name));
    for (const name of [basename(FOLDER_PENDING), ...names, ""]) {
      attempt(() => Deno.removeSync(join(this.#folder, name)));
    }
  }
}

/** The files of each shard that has been made. A receipt is newer than the manifest. */
export function partsByShard(
  manifest: FolderManifest | undefined,
  receipts: ReadonlyMap<number, Receipt> = new Map(),
): Map<number, readonly Part[]> {
  const parts = new Map<number, readonly Part[]>(
    Map.groupBy(manifest?.parts ?? [], ({ shard }) => shard),
  );
  for (const [shard, receipt] of receipts) parts.set(shard, receipt.parts);
  return parts;
}

/** How a folder's identity differs from the one `wanted`, if it does. */
export function disagreement(found: Identity, wanted: Identity): string | undefined {
  if (found.shards !== wanted.shards) return `launcher.shards=${found.shards}`;
  // A folder's recorded holidays are taken over, so they are never what differs.
  const spell = ({ config }: Identity, key: string): string =>
    toJson(withRecord(config, new Map()).get(key) ?? null);
  const key = [...found.config.keys(), ...wanted.config.keys()].map(String)
    .find((key) => spell(found, key) !== spell(wanted, key));
  if (key === undefined) {
    return found.input_sha256 === wanted.input_sha256 ? undefined : "another input file";
  }
  if (!found.config.has(key)) return `no ${key}`;
  return typeof found.config.get(key) === "object"
    ? `another value of ${key}`
    : `${key}=${spell(found, key)}`;
}
