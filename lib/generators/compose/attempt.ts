import type { Frame } from "../frame.ts";

/**
 * Calls `trace`, for a caller that will trace again if that reads the calendar. What it checks,
 * counts and warns of is then dropped, so that nothing is said twice or of the wrong times.
 */
export function firstAttempt<T>(at: Frame, trace: () => T): { made: T; readsCalendar: boolean } {
  const { checks, counts, warnings, calendarReads, fieldReads } = at.trace;
  const lists = [checks, counts, warnings];
  const lengths = lists.map((list) => list.length);
  const made = trace();
  const readsCalendar = at.trace.calendarReads > calendarReads ||
    at.trace.fieldReads !== fieldReads;
  if (readsCalendar) lists.forEach((list, i) => list.splice(lengths[i]));
  return { made, readsCalendar };
}
