import * as z from "zod";

// Zod would try `new Function` as each schema is made, and the browser would report that against the page's policy.
z.config({ jitless: true });
