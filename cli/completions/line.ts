/** Splits a command line as a shell would, but expands nothing and so runs nothing. */

export interface Line {
  /** Without their quotes. The last is the one being typed, and may be empty. */
  readonly words: readonly string[];
  /** The quote that is still open at the end, if any. */
  readonly quote: string;
}

export function splitLine(text: string): Line {
  const words: string[] = [];
  let word: string | undefined;
  let quote = "";
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    const next = text[i + 1] ?? "";
    const canEscape = !quote || (quote === '"' && /["$`\\]/.test(next));
    const togglesQuote = quote ? character === quote : /['"]/.test(character);
    if (!quote && /\s/.test(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (character === "\\" && canEscape) {
      if (next !== "\n") word = (word ?? "") + next;
      i++;
    } else if (togglesQuote) {
      word ??= "";
      quote = quote ? "" : character;
    } else word = (word ?? "") + character;
  }
  return { words: [...words, word ?? ""], quote };
}

/** `text` as it must be typed after the open `quote`, for bash or zsh to take it literally. */
export function escape(text: string, quote: string): string {
  if (quote === "'") return text.replaceAll("'", `'\\''`);
  if (quote === '"') return text.replace(/["$`\\]/g, "\\$&").replaceAll("!", `"\\!"`);
  return text.replace(/[^\p{L}\p{N}_.,/:=@+%-]/gu, "\\$&");
}
