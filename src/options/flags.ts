// The table of options, as the command line and the config file see it.
import type { Json } from "../lang/value.js";
import type { FlagRow, Option, Settings } from "./option.js";
import { isSetting, OPTIONS } from "./table.js";

export interface Flag extends Omit<FlagRow<unknown>, "flag"> {
  readonly name: string;
  readonly setting: keyof Settings;
}

function listFlags(): Flag[] {
  const flags: Flag[] = [];
  for (const setting of Object.keys(OPTIONS).filter(isSetting)) {
    const row: Option<unknown> = OPTIONS[setting];
    if (row.flag === undefined) continue;
    const flag = { name: row.flag, setting, takes: row.kind.takes, ...row };
    flags.push(flag);
    if (row.synonym) flags.push({ ...flag, name: row.synonym, about: `The same as --${row.flag}` });
  }
  return flags;
}

const FLAGS: readonly Flag[] = listFlags();

export const ALL_FLAGS: readonly Flag[] = FLAGS.filter((flag) => !flag.isHidden);

export const RUN_FLAGS: readonly Flag[] = ALL_FLAGS.filter((flag) => !flag.notForRuns);

/** The flags of these options, for a command that takes only a few. */
export function flagsOf(...settings: readonly (keyof Settings)[]): Flag[] {
  return settings.flatMap((setting) => FLAGS.filter((flag) => flag.setting === setting));
}

/** The settings after one more use of a flag. */
export function withFlag(settings: Settings, { name, setting, kind }: Flag, written: Json): Settings {
  const [earlier, value] = [settings[setting], kind.read(written, name)];
  return { ...settings, [setting]: kind.join && earlier !== undefined ? kind.join(earlier, value) : value };
}

/** Lays settings over others. */
export function layered(under: Settings, over: Settings): Settings {
  let settings = { ...under, ...over };
  for (const setting of Object.keys(over).filter(isSetting)) {
    const { addsUp, kind }: Option<unknown> = OPTIONS[setting];
    if (addsUp && kind.join && under[setting] !== undefined)
      settings = { ...settings, [setting]: kind.join(under[setting], over[setting]) };
  }
  return settings;
}
