"use client";

import { useRouter, useSearchParams } from "next/navigation";
import { useEffect, useState } from "react";
import { hasEnded, type JobView } from "@/lib/job-runs/schemas";

const RETRY_MS = 2000;

interface Watched<Data> {
  job?: JobView<Data>;
  /** The connection is down, and being made again. */
  lost?: boolean;
  /** Why the job cannot be watched. */
  refusal?: string;
}

/** An EventSource does not say why it was turned away. Undefined means that trying again may help. */
async function refusalOf(query: URLSearchParams): Promise<string | undefined> {
  try {
    const response = await fetch(`/api/get-job?${query}`);
    const { status, msg } = (await response.json()) as { status: string; msg: string };
    return status === "error" && response.status < 429 ? msg : undefined;
  } catch {
    return undefined;
  }
}

/** Follows a job until it ends. */
export function useJob<Data>(id: string): Watched<Data> {
  const [watched, setWatched] = useState<Watched<Data>>({});
  const [connection, setConnection] = useState(0);

  useEffect(() => {
    const query = new URLSearchParams({ id });
    const source = new EventSource(`/api/watch-job?${query}`);
    let retry: ReturnType<typeof setTimeout> | undefined;
    let notice: ReturnType<typeof setTimeout> | undefined;
    let watching = true;

    source.onmessage = (event: MessageEvent<string>) => {
      const job = JSON.parse(event.data) as JobView<Data>;
      if (hasEnded(job)) source.close();
      clearTimeout(notice);
      notice = undefined;
      setWatched({ job });
    };
    source.onerror = async () => {
      // Streams end now and then by design, which is not worth a word.
      notice ??= setTimeout(() => setWatched((last) => ({ ...last, lost: true })), RETRY_MS / 2);
      // The browser reconnects by itself, but not after an error page, such as a proxy's during a restart.
      if (source.readyState !== EventSource.CLOSED) return;
      const refusal = await refusalOf(query);
      if (!watching) return;
      if (refusal) setWatched({ refusal });
      else retry = setTimeout(() => setConnection(connection + 1), RETRY_MS);
    };
    return () => {
      watching = false;
      source.close();
      clearTimeout(retry);
      clearTimeout(notice);
    };
  }, [id, connection]);

  return watched;
}

/** Keeps a job's id in the address, so that a reload finds the job again. */
export function useJobParam(name = "job"): [string | null, (id: string | null) => void] {
  const router = useRouter();
  const inAddress = useSearchParams().get(name);
  // The router can miss a change of address that is made during a refresh, so the id is held here as well.
  const [held, setHeld] = useState({ id: inAddress, inAddress });
  if (held.inAddress !== inAddress) setHeld({ id: inAddress, inAddress });

  function setId(id: string | null) {
    setHeld((last) => ({ ...last, id }));
    const url = new URL(location.href);
    if (id) url.searchParams.set(name, id);
    else url.searchParams.delete(name);
    history.replaceState(null, "", url);
    // That discards a refresh under way, such as the one that would show what the job did.
    if (!id) router.refresh();
  }
  return [held.id, setId];
}
