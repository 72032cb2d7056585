const PAGE = 2000;

/** One reply with every row would hold up the process while it is parsed. */
export async function inPages<T>(ids: string[], read: (ids: string[]) => Promise<T[]>): Promise<T[]> {
  const distinct = [...new Set(ids)];
  const rows: T[] = [];
  for (let start = 0; start < distinct.length; start += PAGE) {
    rows.push(...(await read(distinct.slice(start, start + PAGE))));
  }
  return rows;
}
