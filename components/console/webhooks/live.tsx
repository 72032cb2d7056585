import { useQuery } from "@tanstack/react-query";
import { Alert } from "@/components/ui/alert";

const POLL_MS = 1500;

interface Reply<Data> {
  data: Data;
  /** The total, for a list. */
  data2?: number;
}

async function read<Data>(path: string, signal: AbortSignal): Promise<Reply<Data>> {
  const reply = (await (await fetch(path, { signal })).json()) as Reply<Data> & { status: string; msg: string };
  if (reply.status !== "ok") throw new Error(reply.msg);
  return reply;
}

/** Keeps what the server rendered up to date from an API route, while the tab is in view. */
export function useLive<Data>(path: string, initialData: Reply<Data>): Reply<Data> & { error: Error | null } {
  const { data, error } = useQuery({
    queryKey: ["live", path],
    queryFn: ({ signal }) => read<Data>(path, signal),
    initialData,
    refetchInterval: POLL_MS,
    // Being offline should show as an error, not as a page on which nothing happens.
    networkMode: "always",
    gcTime: 0,
  });
  return { ...data, error };
}

export function NotLive({ error }: { error: Error | null }) {
  if (!error) return null;
  const unreachable = error instanceof TypeError || error instanceof SyntaxError;
  return (
    <Alert tone="warning" title="This may be out of date">
      {unreachable ? "Gatehouse cannot be reached. Trying again." : error.message}
    </Alert>
  );
}
