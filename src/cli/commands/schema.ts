import { actionFileSchema } from "../../plan/vocabulary/schema.js";
import type { Call } from "../command.js";

export async function schemaCommand({ terminal }: Call): Promise<number> {
  terminal.print(JSON.stringify(actionFileSchema(), null, 2));
  return 0;
}
