const MONTHS =
  "January February March April May June July August September October November December";
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const DAY_MS = 86_400_000;

const COMPOSITES: Readonly<Record<string, string>> = {
  c: "%a %b %e %T %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%D",
  X: "%T",
};

function pad(value: number, width = 2, fill = "0"): string {
  return String(Math.floor(value)).padStart(width, fill);
}

function fields(date: Date): Record<string, string> {
  const year = date.getFullYear();
  const month = date.getMonth();
  const day = date.getDate();
  const weekday = date.getDay();
  const sinceMonday = (weekday + 6) % 7;
  const hour = date.getHours();
  const midnight = Date.UTC(year, month, day);
  const yearDay = (midnight - Date.UTC(year)) / DAY_MS;
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(midnight + (3 - sinceMonday) * DAY_MS);
  const isoYear = thursday.getUTCFullYear();
  const east = -date.getTimezoneOffset();
  const monthName = MONTHS.split(" ")[month];
  const dayName = DAYS.split(" ")[weekday];
  return {
    "%": "%",
    a: dayName.slice(0, 3),
    A: dayName,
    b: monthName.slice(0, 3),
    B: monthName,
    d: pad(day),
    e: pad(day, 2, " "),
    f: pad(date.getMilliseconds() * 1000, 6),
    G: pad(isoYear),
    H: pad(hour),
    I: pad(hour % 12 || 12),
    j: pad(yearDay + 1, 3),
    m: pad(month + 1),
    M: pad(date.getMinutes()),
    p: hour < 12 ? "AM" : "PM",
    s: pad(date.getTime() / 1000),
    S: pad(date.getSeconds()),
    u: pad(sinceMonday + 1, 1),
    U: pad((yearDay + 7 - weekday) / 7),
    V: pad((thursday.getTime() - Date.UTC(isoYear)) / DAY_MS / 7 + 1),
    w: pad(weekday, 1),
    W: pad((yearDay + 7 - sinceMonday) / 7),
    y: pad(year % 100),
    Y: pad(year),
    z: (east < 0 ? "-" : "+") + pad(Math.abs(east) / 60) + pad(Math.abs(east) % 60),
  };
}

/** Formats local time as C's `strftime` does in the C locale. `%-d` drops the padding. */
export function strftime(pattern: string, date: Date): string {
  const values = fields(date);
  return pattern.replace(/%(-?)([a-z%])/gi, (directive, unpadded: string, letter: string) => {
    if (letter in COMPOSITES) return strftime(COMPOSITES[letter], date);
    const text = values[letter] ?? directive;
    return unpadded ? text.replace(/^[0 ]+(?=.)/, "") : text;
  });
}
