"use client";

import { LoaderCircle, Search } from "lucide-react";
import Link from "next/link";
import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { type ComponentProps, useEffect, useRef, useTransition } from "react";
import { type Choice, Select } from "./fields";

/** "" removes a parameter. `undefined` would not survive the trip from a server component. */
type Changes = Record<string, string>;

/** This page's address with some parameters changed. Any change but paging goes back to the first page. */
export function useHref(): (changes: Changes) => string {
  const path = usePathname();
  const current = useSearchParams();
  return (changes) => {
    const params = new URLSearchParams(current);
    for (const [name, value] of Object.entries({ page: "", ...changes })) {
      if (value) params.set(name, value);
      else params.delete(name);
    }
    return params.size ? `${path}?${params}` : path;
  };
}

export function QueryLink({ set, ...props }: { set: Changes } & Omit<ComponentProps<typeof Link>, "href">) {
  return <Link href={useHref()(set)} prefetch={false} {...props} />;
}

export interface Filter {
  /** The URL parameter. */
  name: string;
  label: string;
  value: string | undefined;
  /** The choice that does not filter; "Status: all" unless given. */
  all?: string;
  options: readonly Choice[];
}

export function ListToolbar({ q, search, filters }: { q: string; search: string; filters: readonly Filter[] }) {
  const router = useRouter();
  const href = useHref();
  const [pending, startTransition] = useTransition();
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);

  function apply(changes: Changes = {}) {
    clearTimeout(timer.current);
    startTransition(() => router.replace(href({ q: input.current?.value.trim() ?? q, ...changes }), { scroll: false }));
  }

  // Follow Back and "Clear", but never overwrite what is being typed.
  useEffect(() => {
    if (input.current && document.activeElement !== input.current) input.current.value = q;
  }, [q]);

  // A search still waiting for a pause must not overtake a link that was clicked meanwhile.
  useEffect(() => {
    const cancel = () => clearTimeout(timer.current);
    const onClick = ({ target }: MouseEvent) => target instanceof Element && target.closest("a") && cancel();
    document.addEventListener("click", onClick);
    return () => {
      cancel();
      document.removeEventListener("click", onClick);
    };
  }, []);

  return (
    <form
      role="search"
      className="flex min-w-0 flex-1 flex-wrap gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        apply();
      }}
    >
      <div className="relative w-full sm:w-80">
        <span className="pointer-events-none absolute inset-y-0 left-3 flex items-center text-muted">
          {pending ? <LoaderCircle className="animate-spin" /> : <Search />}
        </span>
        <input
          ref={input}
          type="search"
          name="q"
          aria-label={search}
          placeholder={search}
          defaultValue={q}
          maxLength={200}
          autoComplete="off"
          onChange={() => {
            clearTimeout(timer.current);
            timer.current = setTimeout(apply, 250);
          }}
          className="control pl-9 text-ellipsis"
        />
      </div>
      {filters.map(({ name, label, value = "", all = `${label}: all`, options }) => (
        <div key={name} className="min-w-32 flex-1 sm:max-w-56 sm:flex-none">
          <Select
            name={name}
            aria-label={label}
            value={value}
            options={[{ value: "", label: all }, ...options]}
            onChange={(event) => apply({ [name]: event.target.value })}
          />
        </div>
      ))}
    </form>
  );
}
