// Who is off when the components `failed` fail, from the data that outages.py describes. The result is a list
// of groups, soonest first: their `nodes`, the `hours` until they are back, and whether that is by `repair`.
function groupsOff(outages, failed) {
  const repair = failed.length === 1 ? outages.repair_hours[failed[0]] : null;
  if (!outages.stages) {
    const before = reached(outages, outages.idle), after = reached(outages, [...outages.idle, ...failed]);
    const nodes = outages.targets.filter(node => before.has(node) && !after.has(node));
    return nodes.length ? [{ nodes, hours: repair, repair: true }] : [];
  }
  const back = new Map(), groups = new Map();
  for (const { until, runs } of outages.stages) {
    const hours = Math.min(until ?? Infinity, repair ?? Infinity);
    for (const [order, components, starts, stops] of runs) {
      components.forEach((component, run) => {
        if (component === failed[0]) order.slice(starts[run], stops[run]).forEach(node => back.set(node, hours));
      });
    }
  }
  for (const node of outages.targets.filter(own => back.has(own))) {
    const hours = back.get(node), byRepair = hours === (repair ?? Infinity);
    if (!groups.has(hours)) groups.set(hours, { nodes: [], hours: byRepair ? repair : hours, repair: byRepair });
    groups.get(hours).nodes.push(node);
  }
  return [...groups].sort(([a], [b]) => a - b).map(([, group]) => group);
}

function reached(outages, down) {
  const lost = new Set(down), works = components => !components.some(own => lost.has(own));
  const onward = outages.customers.map(() => []);
  for (const [from, to, ...needs] of outages.links) if (works(needs)) onward[from].push(to);
  const found = new Set(outages.sources.filter(([, ...needs]) => works(needs)).map(([node]) => node));
  for (const node of found) onward[node].forEach(next => found.add(next));
  return found;
}

function figure(value) {
  return value.toLocaleString("en", { maximumFractionDigits: value < 1 ? 2 : 1 });
}

function counted(count, noun) {
  return `${figure(count)} ${noun}${figure(count) === "1" ? "" : "s"}`;
}

function duration(hours) {
  return hours < 1 ? counted(60 * hours, "minute") : counted(hours, "hour");
}

// The `groups` in words: a sentence on all of them, and a line on each.
function described(outages, groups, nodeNames) {
  const NAMED = 4, noun = outages.stages ? "node" : "target";
  const who = nodes => {
    const customers = nodes.reduce((sum, node) => sum + outages.customers[node], 0);
    return (customers ? `${counted(customers, "customer")} at ` : "") + counted(nodes.length, noun);
  };
  const when = ({ hours, repair }) => {
    if (!repair) return `Back after ${duration(hours)}, by switching`;
    return hours === null ? "Off until the repair" : `Back after ${duration(hours)}, by the repair`;
  };
  const named = nodes => {
    const more = nodes.length > NAMED ? ` and ${figure(nodes.length - NAMED)} more` : "";
    return nodes.slice(0, NAMED).map(node => nodeNames[node]).join(", ") + more;
  };
  const all = groups.flatMap(group => group.nodes), nobody = outages.stages ? "nobody" : "no target";
  return {
    sentence: `cuts off ${all.length ? who(all) : nobody}.`,
    lines: groups.map(group => {
      const share = groups.length > 1 ? `${who(group.nodes)} (${named(group.nodes)})` : named(group.nodes);
      return `${when(group)}: ${share}.`;
    }),
  };
}

// The longer the wait, the darker, so that the order shows in grey too.
function colourOf(group, groups) {
  if (group.repair) return "#8b0a3c";
  const switched = groups.filter(own => !own.repair), later = switched.length - 1 - switched.indexOf(group);
  const early = later / Math.max(switched.length - 1, 1);
  return `hsl(${28 + 22 * early} 100% ${46 + 6 * early}%)`;
}
