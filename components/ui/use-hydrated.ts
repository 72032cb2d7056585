import { useSyncExternalStore } from "react";

const subscribe = () => () => {};

/** False on the server and until scripts run: for what needs JavaScript or the reader's time zone. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    subscribe,
    () => true,
    () => false,
  );
}
