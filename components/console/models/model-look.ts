import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const language = StreamLanguage.define({
  token(stream) {
    if (stream.sol() && stream.match(/^\s*\[\w+\]/)) return "heading";
    if (stream.match(/^[#;].*/)) return "comment";
    if (stream.match(/^("(\\.|[^"\\])*"|'(\\.|[^'\\])*')/)) return "string";
    if (stream.match(/^\w+(?=\()/)) return "keyword";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.heading, fontWeight: "600" },
  { tag: tags.comment, color: "var(--muted)" },
  { tag: tags.string, color: "var(--success)" },
  { tag: tags.keyword, color: "var(--info)" },
]);

const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "inherit", lineHeight: "1.5rem" },
  ".cm-content": { padding: "0.5rem 0", caretColor: "var(--foreground)" },
  ".cm-gutters": { backgroundColor: "transparent", color: "var(--muted)", border: "none", paddingLeft: "0.25rem" },
  ".cm-lint-marker": { width: "0.7em", height: "0.7em", marginTop: "0.3em" },
  ".cm-lintRange-error": { backgroundColor: "color-mix(in srgb, var(--danger) 12%, transparent)" },
  ".cm-tooltip": { backgroundColor: "var(--surface)", border: "1px solid var(--border-strong)", maxWidth: "32rem" },
});

/** Highlights a model.conf in the console's own colours. */
export const modelLook: Extension = [language, syntaxHighlighting(colours), theme];
