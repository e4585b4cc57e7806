import "./no-eval.js";
import { render } from "preact";
import { App } from "./app.js";

document.getElementById("loading")?.remove();
render(<App />, document.body);
