import { useEffect, useState } from "preact/hooks";
import { InputError } from "../../common/errors.js";
import { fitsInLink, fromLink, isLabLink, toLink } from "./link.js";
import { FIRST_SETTINGS, type LabSettings, type SettingsProps } from "./settings.js";

/** Browsers refuse to rewrite the address as often as a dragged slider changes. */
const SETTLING_MILLISECONDS = 300;

interface Linked {
  settings: LabSettings;
  /** Why the address could not be read. It stays as it is until a setting is changed. */
  refusal?: string;
}

function readAddress(settings: LabSettings): Linked {
  try {
    return { settings: (isLabLink(location.hash) && fromLink(location.hash)) || settings };
  } catch (error) {
    if (error instanceof InputError) return { settings, refusal: error.message };
    throw error;
  }
}

/** The Lab's settings, kept in step with the page's address while the Lab is shown. */
export function useLinkedSettings(): Linked & SettingsProps {
  const [linked, setLinked] = useState(() => readAddress(FIRST_SETTINGS));
  useEffect(() => {
    const follow = (): void => setLinked(({ settings }) => readAddress(settings));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  useEffect(() => {
    const [{ hash }, { settings }] = [location, linked];
    if (!isLabLink(hash) || linked.refusal) return;
    const timer = setTimeout(() => {
      // Unless the user has gone elsewhere in the meantime.
      if (location.hash === hash) history.replaceState(null, "", fitsInLink(settings) ? toLink(settings) : "#lab");
    }, SETTLING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [linked]);
  return { ...linked, change: (part) => setLinked(({ settings }) => ({ settings: { ...settings, ...part } })) };
}
