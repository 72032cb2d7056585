// Stands in for "next/headers". Test files share loaded modules, so all that call actions must share this one.

/** The request that the next server action sees. */
export const request = { cookies: new Map() };

export const headers = async () => new Headers();

export const cookies = async () => ({ get: (name) => ({ value: request.cookies.get(name) }), set() {}, delete() {} });
