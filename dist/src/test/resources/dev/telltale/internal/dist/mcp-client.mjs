// Starts "LAUNCHER mcp". Each line of input is a tool call, and each line of output its result.
import { createInterface } from "node:readline";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

const client = new Client({ name: "telltale-test", version: "1" });
// Text on the server's standard output that is not a message ends up here.
client.onerror = (error) => {
  console.error(error);
  process.exitCode = 1;
};
await client.connect(new StdioClientTransport({ command: process.argv[2], args: ["mcp"], env: process.env }));
const { tools } = await client.listTools();
console.log("tools: " + tools.map((tool) => tool.name).join(" "));

for await (const line of createInterface({ input: process.stdin })) {
  const result = await client.callTool(JSON.parse(line));
  console.log(JSON.stringify({ isError: result.isError, text: result.content.map((part) => part.text).join("") }));
}
await client.close();
