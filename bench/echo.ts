// The floor for HTTP: the least that Node can do with a JSON request.
import { createServer } from "node:http";

createServer((request, response) => {
  let text = "";
  request.setEncoding("utf8");
  request.on("data", (chunk: string) => (text += chunk));
  request.on("end", () => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(JSON.parse(text)));
  });
}).listen(Number(process.env.PORT), "127.0.0.1", () => console.log("Echo is ready"));
