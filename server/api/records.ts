import { listRecords } from "@/lib/casdoor/list-records";
import { listRoute } from "./object-routes";

/** The log is append-only, so records have no route that writes. */
export const recordRoutes = listRoute({ noun: "record", list: listRecords });
