import { type RefObject, useEffect, useState } from "react";

export interface Posted {
  /** What the form would post now, as a query string. */
  fields: string;
  /** Whether that differs from what it held at first. */
  edited: boolean;
}

// No decision depends on these, so typing in them asks for no new preview.
const WORDING = /^(displayName|description)$/;
const NOT_THE_EDIT = /^(override$|confirmation$|\$ACTION)/;

function read(form: HTMLFormElement): string {
  const fields = new URLSearchParams();
  for (const [name, value] of new FormData(form)) {
    if (typeof value === "string" && !NOT_THE_EDIT.test(name)) fields.append(name, WORDING.test(name) ? "" : value);
  }
  return fields.toString();
}

/** Follows the form around `inside`. Undefined until the page is interactive. */
export function usePosted(inside: RefObject<HTMLElement | null>): Posted | undefined {
  const [posted, setPosted] = useState<Posted>();
  useEffect(() => {
    const form = inside.current?.closest("form");
    if (!form) return;
    let first: string | undefined;
    const update = () => {
      const fields = read(form);
      first ??= fields;
      const edited = fields !== first;
      setPosted((last) => (last?.fields === fields ? last : { fields, edited }));
    };
    // Pickers, lists and editors post through hidden inputs, which change without an event.
    const observer = new MutationObserver(update);
    observer.observe(form, { subtree: true, childList: true, attributeFilter: ["value"] });
    // Heard on the window, after React: rendering any earlier would undo the keystroke in a controlled input.
    window.addEventListener("input", update);
    // Some fields settle only once the page is interactive.
    const start = setTimeout(update);
    return () => {
      observer.disconnect();
      window.removeEventListener("input", update);
      clearTimeout(start);
    };
  }, [inside]);
  return posted;
}
