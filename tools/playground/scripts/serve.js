// Usage: node serve.js FOLDER PORT
import { host } from "./host.js";

const [folder, port] = process.argv.slice(2);
try {
  const { address } = await host(folder, Number(port));
  console.log(`The playground is at ${address}\nCtrl-C stops it.`);
} catch (error) {
  console.error(`Cannot serve on port ${port}: ${/** @type {Error} */ (error).message}\nName another: tools/playground/serve PORT`);
  process.exitCode = 2;
}
