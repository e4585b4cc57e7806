import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ForecastView } from "./forecast/view.js";
import { isLabLink } from "./lab/link.js";
import { LabView } from "./lab/view.js";

/** Both views stay mounted, so that a visit to one loses nothing in the other. */
export function App(): VNode {
  const [inLab, setInLab] = useState(isLabLink(location.hash));
  const [labOpened, setLabOpened] = useState(inLab);
  useEffect(() => {
    const follow = (): void => setInLab(isLabLink(location.hash));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    document.title = `${inLab ? "Lab" : "Forecast"} · mfgcast`;
    if (inLab) setLabOpened(true);
  }, [inLab]);

  return (
    <>
      <header class="masthead">
        <span class="brand">
          <img src="./icon.svg" alt="" width="24" height="24" />
          mfgcast
        </span>
        <nav aria-label="Views">
          <a href="#forecast" aria-current={inLab ? undefined : "page"}>
            Forecast
          </a>
          <a href="#lab" aria-current={inLab ? "page" : undefined}>
            Lab
          </a>
        </nav>
        <span class="privacy">Runs on this device. Nothing is uploaded.</span>
      </header>
      <main hidden={inLab}>
        <ForecastView isShown={!inLab} />
      </main>
      <main hidden={!inLab}>{labOpened && <LabView isShown={inLab} />}</main>
    </>
  );
}
