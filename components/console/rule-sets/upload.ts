type Reply<T> = { status: "ok"; data: T } | { status: "error"; msg: string };

export type Uploaded<T> = { data: T } | { problem: string };

const CUT_OFF =
  "The upload did not finish. Check the connection, and choose the file again if it changed since you picked it.";

/** Posts a file to the API as it is on disk. `fetch` cannot report how much has been sent. */
export function upload<T>(url: string, file: File, onProgress: (fraction: number) => void): Promise<Uploaded<T>> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "text/csv");
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1);
    request.onerror = () => resolve({ problem: CUT_OFF });
    request.onload = () => {
      // A proxy in between may answer with a page of its own.
      const reply: Reply<T> | null = request.response;
      if (reply?.status === "ok") resolve({ data: reply.data });
      else resolve({ problem: reply?.msg ?? `The server answered with HTTP ${request.status}.` });
    };
    request.send(file);
  });
}
