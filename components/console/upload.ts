import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";

type Reply = { status: "ok"; data: string } | { status: "error"; msg: string };

export type Uploaded = { fileId: string } | { problem: string };

const TOO_LARGE = `The file is larger than ${UPLOAD_BYTES_LIMIT / 1024 ** 2} MB. Import it in parts.`;
const CUT_OFF =
  "The upload did not finish. Check the connection, and choose the file again if it changed since you picked it.";

/** Posts a file to the API as it is on disk. `fetch` cannot report how much has been sent. */
export function uploadForJob(
  target: { job: string; owner?: string },
  file: File,
  onProgress: (fraction: number) => void,
): Promise<Uploaded> {
  if (file.size > UPLOAD_BYTES_LIMIT) return Promise.resolve({ problem: TOO_LARGE });
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/api/upload-job-file?${new URLSearchParams({ job: target.job, owner: target.owner ?? "" })}`);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1);
    request.onerror = () => resolve({ problem: CUT_OFF });
    request.onload = () => {
      // A proxy in between may answer with a page of its own.
      const reply = request.response as Reply | null;
      if (reply?.status === "ok") resolve({ fileId: reply.data });
      else resolve({ problem: reply?.msg ?? `The server answered with HTTP ${request.status}.` });
    };
    request.send(file);
  });
}
