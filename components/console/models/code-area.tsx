import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Compartment, EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import clsx from "clsx";
import { useEffect, useEffectEvent, useRef } from "react";
import { modelLook } from "./model-look";

interface Problem {
  message: string;
  line?: number;
}

interface CodeAreaProps {
  defaultValue: string;
  onChange: (text: string) => void;
  problem?: Problem;
  readOnly?: boolean;
  id: string;
  label: string;
  invalid: boolean;
  describedBy?: string;
}

const settings = new Compartment();

function marks(doc: Text, problem: Problem | undefined): Diagnostic[] {
  if (!problem?.line || problem.line > doc.lines) return [];
  const { from, to } = doc.line(problem.line);
  return [{ from, to, severity: "error", message: problem.message }];
}

/** CodeMirror, set up for a model. Tab is left to the browser, so the keyboard is never trapped. */
export function CodeArea(props: CodeAreaProps) {
  const { problem, readOnly = false, id, label, invalid, describedBy = "" } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);

  const changed = useEffectEvent((text: string) => props.onChange(text));
  const open = useEffectEvent(
    () =>
      new EditorView({
        parent: parent.current ?? undefined,
        doc: props.defaultValue,
        extensions: [
          lineNumbers(),
          lintGutter(),
          history(),
          keymap.of([...defaultKeymap, ...historyKeymap]),
          modelLook,
          settings.of([]),
          EditorView.lineWrapping,
          EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
        ],
      }),
  );
  useEffect(() => {
    const opened = open();
    view.current = opened;
    return () => opened.destroy();
  }, []);

  useEffect(() => {
    const attributes = { id, "aria-label": label, "aria-invalid": String(invalid), "aria-describedby": describedBy };
    const extensions = [EditorState.readOnly.of(readOnly), EditorView.contentAttributes.of(attributes)];
    view.current?.dispatch({ effects: settings.reconfigure(extensions) });
  }, [readOnly, id, label, invalid, describedBy]);

  useEffect(() => {
    view.current?.dispatch(setDiagnostics(view.current.state, marks(view.current.state.doc, problem)));
  }, [problem]);

  return (
    <div
      ref={parent}
      className={clsx(
        "control px-0 font-mono outline-foreground focus-within:outline-2",
        invalid && "border-danger",
        readOnly && "bg-background",
      )}
    />
  );
}
