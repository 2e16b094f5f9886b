import type { Network } from "../../network/network.ts";
import type { ArcRules } from "../arc-rules.ts";
import type { Fold } from "../fold/fold.ts";
import { joinsPressures } from "../fold/plan.ts";
import { Clusters } from "./clusters.ts";

/** Arcs in series, from one junction to the next. */
export interface Route {
  kind: "chain" | "drag" | "switch";
  arcs: number[];
  /** 1 where an arc points along the route, else −1. */
  signs: number[];
  /** The clusters on the way, with both ends. */
  stops: number[];
}

/** The core as junctions and the routes between them. */
export interface CoreLayout {
  clusters: Clusters;
  /** The cluster of each junction. */
  junctions: number[];
  /** By cluster; −1 for a stop within a route. */
  junctionOf: Int32Array;
  routes: Route[];
}

/**
 * `anchors` are nodes that must be junctions. With `contract`, short pipes whose flow limits look too wide to matter
 * are contracted, which leaves those limits to the state check.
 */
export function layOut(
  network: Network,
  rules: ArcRules,
  fold: Fold,
  anchors: number[],
  contract: boolean,
): CoreLayout {
  const { plan } = fold;
  const kindOf = (arc: number): Route["kind"] => routeKind(network, rules, arc);
  const wide = usualFlowLimit(rules) / 2;
  const isJoin = (arc: number): boolean =>
    contract &&
    kindOf(arc) === "chain" &&
    joinsPressures(network.arcs[arc], rules.modes[arc]) &&
    Math.min(-rules.flowMin[arc], rules.flowMax[arc]) >= wide;
  const clusters = new Clusters(network, fold, plan.coreArcs.filter(isJoin));
  const arcsAt: number[][] = clusters.members.map(() => []);
  for (const arc of plan.coreArcs.filter((arc) => !isJoin(arc))) {
    arcsAt[clusters.of[network.arcs[arc].from]].push(arc);
    arcsAt[clusters.of[network.arcs[arc].to]].push(arc);
  }
  const junctionOf = new Int32Array(arcsAt.length).fill(-1);
  const layout: CoreLayout = { clusters, junctions: [], junctionOf, routes: [] };
  const makeJunction = (cluster: number): void => {
    if (junctionOf[cluster] < 0) junctionOf[cluster] = layout.junctions.push(cluster) - 1;
  };
  for (const node of [...anchors, ...plan.islands.map(({ root }) => root)]) {
    if (clusters.of[node] >= 0) makeJunction(clusters.of[node]);
  }
  arcsAt.forEach((arcs, cluster) => {
    if (arcs.length !== 2 || arcs.some((arc) => kindOf(arc) !== "chain")) makeJunction(cluster);
  });
  const routed = new Set<number>();
  for (const start of layout.junctions) {
    for (const arc of arcsAt[start]) {
      const kind = kindOf(arc);
      if (routed.has(arc) || (kind !== "chain" && clusters.of[network.arcs[arc].from] !== start)) continue;
      const route = follow(network, layout, arcsAt, { kind, arcs: [arc], signs: [], stops: [start] });
      for (const step of route.arcs) routed.add(step);
      layout.routes.push(route);
    }
  }
  return layout;
}

function routeKind(network: Network, rules: ArcRules, index: number): Route["kind"] {
  const arc = network.arcs[index];
  if (rules.ordered[index]) return "switch";
  if (arc.kind === "pipe" || joinsPressures(arc, rules.modes[index])) return "chain";
  return arc.kind === "dragResistor" ? "drag" : "switch";
}

function usualFlowLimit({ flowMax }: ArcRules): number {
  return Math.max(1, flowMax.toSorted()[flowMax.length >> 1] ?? 0);
}

/** Extends a route that has its first arc until it meets a junction. */
function follow(network: Network, { clusters, junctionOf }: CoreLayout, arcsAt: number[][], route: Route): Route {
  for (let step = 0; ; step++) {
    const arc = route.arcs[step];
    const [from, to] = [clusters.of[network.arcs[arc].from], clusters.of[network.arcs[arc].to]];
    const next = from + to - route.stops[step];
    route.signs.push(from === route.stops[step] ? 1 : -1);
    route.stops.push(next);
    if (junctionOf[next] >= 0) return route;
    route.arcs.push(arcsAt[next][0] + arcsAt[next][1] - arc);
  }
}
