// The command's words, read by the rules of the C command. node:util's parseArgs has other rules.

export interface Usage {
  /** What the first operand is called. It is required. */
  operand: string;
  mostOperands: number;
  /** Their names. */
  options: string[];
  required: string[];
}

export interface Arguments {
  command?: string;
  operands: string[];
  given: Record<string, string | undefined>;
  help: boolean;
  version: boolean;
}

const FLAGS = ["json", "strict"]; // the options that take no value

// A word is quoted only up to where an option's value could begin.
const quotable = (word: string) => word.split(/[=:]/)[0].slice(0, 24);

/** Takes an option, and its value from `rest` unless the word has one. */
function takeOption(given: Arguments["given"], word: string, rest: string[], known: string[]) {
  const [, name, attached] = word.match(/^--([^=]*)(?:=(.*))?$/s) ?? [];
  if (!known.includes(name)) throw new Error(`unknown option ${quotable(word)}`);
  if (name in given) throw new Error(`--${name} is given twice`);
  if (FLAGS.includes(name) && attached !== undefined) throw new Error(`--${name} takes no value`);
  if (FLAGS.includes(name) || attached !== undefined) given[name] = attached ?? "";
  else if (rest.length > 0 && !rest[0].startsWith("--")) given[name] = rest.shift();
  else throw new Error(`--${name} needs a value`);
}

function checkUsage({ command, operands, given }: Arguments, usage: Usage): void {
  const other = Object.keys(given).find((name) => !usage.options.includes(name));
  if (other) throw new Error(`${command} has no option --${other}`);
  if (operands.length > usage.mostOperands) throw new Error(`too many arguments for ${command}`);
  const article = /^[AEIOU]/.test(usage.operand) ? "an" : "a";
  if (operands.length === 0) throw new Error(`${command} needs ${article} ${usage.operand}`);
  const missing = usage.required.find((name) => !(name in given));
  if (missing) throw new Error(`${command} needs --${missing}`);
}

export function parseArguments(words: string[], usages: Record<string, Usage>): Arguments {
  const parsed: Arguments = { operands: [], given: {}, help: false, version: false };
  const known = Object.values(usages).flatMap(({ options }) => options);
  const rest = [...words];
  let onlyOperands = false;
  for (let word; (word = rest.shift()) !== undefined;) {
    if (!onlyOperands && /^-./s.test(word)) {
      if (word === "--") onlyOperands = true;
      else if (word === "--help" || word === "-h") parsed.help = true;
      else if (word === "--version") parsed.version = true;
      else takeOption(parsed.given, word, rest, known);
    } else if (parsed.command) parsed.operands.push(word);
    else if (word === "help") parsed.help = true;
    else if (Object.hasOwn(usages, word)) parsed.command = word;
    else throw new Error(`unknown command '${quotable(word)}'`);
  }
  const { command, help, version } = parsed;
  // A stranger's value may be "--help", and exit status 0 would let it in.
  if (command && (help || version) && words.length > 2)
    throw new Error(`--help and --version take no other arguments with ${command}`);
  if (command && !help && !version) checkUsage(parsed, usages[command]);
  return parsed;
}
