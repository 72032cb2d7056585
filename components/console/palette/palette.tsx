"use client";

import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { createContext, type ReactNode, use, useEffect, useRef, useState } from "react";
import { Button } from "@/components/ui/button";
import { Finder, type FinderProps } from "./finder";

export type PaletteProps = Omit<FinderProps, "onLeave">;

const OpenContext = createContext<(() => void) | undefined>(undefined);

/** Opens on Ctrl-K or Cmd-K, or from a `PaletteButton` among its children. */
export function Palette({ children, ...finder }: PaletteProps & { children: ReactNode }) {
  const [open, setOpen] = useState(false);
  const opener = useRef<Element>(null);

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const chord = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey;
      // A code editor may have taken the same keys.
      if (!chord || event.key.toLowerCase() !== "k" || event.defaultPrevented) return;
      event.preventDefault();
      setOpen((wasOpen) => !wasOpen);
    }
    window.addEventListener("keydown", onKeyDown);
    return () => window.removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <OpenContext value={() => setOpen(true)}>
      {children}
      <Dialog.Root open={open} onOpenChange={setOpen}>
        <Dialog.Portal>
          <Dialog.Overlay className="fixed inset-0 z-50 flex items-start justify-center bg-black/50 p-4 backdrop-blur-[2px] sm:pt-[14vh]">
            <Dialog.Content
              aria-describedby={undefined}
              // With no trigger, Radix would not know where the focus came from.
              onOpenAutoFocus={() => (opener.current = document.activeElement)}
              onCloseAutoFocus={() => opener.current instanceof HTMLElement && opener.current.focus()}
              className="card flex max-h-[min(30rem,80dvh)] w-full max-w-xl animate-appear flex-col overflow-hidden border-border-strong shadow-2xl outline-none"
            >
              <Dialog.Title className="sr-only">Jump to</Dialog.Title>
              <Finder {...finder} onLeave={() => setOpen(false)} />
            </Dialog.Content>
          </Dialog.Overlay>
        </Dialog.Portal>
      </Dialog.Root>
    </OpenContext>
  );
}

export function PaletteButton() {
  const open = use(OpenContext);
  return (
    <Button variant="ghost" size="icon" title="Ctrl-K or ⌘K" aria-keyshortcuts="Control+K Meta+K" onClick={open}>
      <Search />
      <span className="sr-only">Jump to</span>
    </Button>
  );
}
