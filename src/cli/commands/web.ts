import { defineCommand } from "../command.js";
import { integerFlag } from "../flags.js";

const DEFAULT_PORT = 8642;

export const web = defineCommand({
  usage: "web",
  summary: "Serve the browser app on this computer",
  flags: (parser) =>
    parser.options({
      port: integerFlag("port", `Port on 127.0.0.1 (default ${DEFAULT_PORT}; 0 takes any free one)`, 0, 65_535),
    }),
  run: async ({ port = DEFAULT_PORT }, signal) => (await import("../run/web.js")).runWeb(port, signal),
});
