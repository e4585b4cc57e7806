import { lineChart } from "../../src/report/lines.js";
import { toSvg } from "../../src/report/svg.js";
import { formatNumber } from "../../src/report/text.js";
import { convergedCount, groups, page, type Study, seeds, table } from "./study.js";

const STARTS = 10;
const MOST_ITERATIONS = 100;
/** A run has found the least J if it is within this factor of it. */
const SAME = 1.0001;

export const convexity: Study = async (cli) => {
  const runs = cli.sweep({
    test: ["1.1", "2.1", "2.2", "3.1"],
    lambda: [0, 1, 1.5, 2, 2.25],
    start: ["rough", "smooth"],
    startSeed: seeds(STARTS),
    method: ["paper"],
    gradient: ["analytic"],
    maxIterations: [MOST_ITERATIONS],
  });
  const rows = groups(runs, "test", "lambda").flatMap((sameJ) => {
    const values = (group: typeof runs): number[] => group.map((run) => run.J ?? Number.POSITIVE_INFINITY);
    const least = Math.min(...values(sameJ));
    const errorAtLeast = sameJ.find((run) => run.J === least)?.errorU;
    return groups(sameJ, "start").map((group) => {
      const elsewhere = values(group.filter((run) => run.status === "converged")).filter((J) => J > SAME * least);
      return {
        test: group[0].test,
        λ: String(group[0].lambda),
        start: String(group[0].start),
        converged: convergedCount(group),
        "at the least J": values(group).filter((J) => J <= SAME * least).length,
        "converged higher": elsewhere.length,
        "highest such J / least": elsewhere.length > 0 ? formatNumber(Math.max(...elsewhere) / least, 4) : undefined,
        "error of u at the least J": errorAtLeast,
      };
    });
  });
  const points = rows.map((row) => ({
    x: Number(row.λ),
    y: row["at the least J"],
    series: row.start,
    panel: `Test ${row.test}`,
  }));
  const labels = {
    title: "Random starts that reach the least J",
    subtitle: "Paper method",
    x: "λ",
    y: `Starts, of ${STARTS}`,
  };
  return {
    "4-convexity.svg": await toSvg(lineChart(points, { ...labels, guides: ["smooth"] })),
    "4-convexity.md": page(
      "# Study 4: many starts",
      `The \`paper\` method at noise 0.03 (seed 1), from ${STARTS} smooth and ${STARTS} rough starts, for at most ${MOST_ITERATIONS} steps. ` +
        "A start is the data held constant plus low cosines or white noise of half the data's size. " +
        `The least J is the least that any of these starts reached, to a factor of ${SAME}. ` +
        "A run that converged higher has found a second stationary point, which a strictly convex J would not have.",
      table(rows),
    ),
  };
};
