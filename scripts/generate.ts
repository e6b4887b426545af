// Writes the files that are made from the option table. Run it after changing an option.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatedFiles } from "./generators/files.js";

for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(join(__dirname, "..", path), text);
