import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../study-folder.ts";

export const GAS = {
  temperature: 12,
  calorificValue: 41.4,
  normDensity: 0.8,
  molarMass: 17.9,
  pseudocriticalPressure: 46,
  pseudocriticalTemperature: 192,
};

/** A study in a scratch folder, from the rows of its tables and its classes of loads. */
export function tableStudy({ nodes, connections, positions, classes }) {
  const folder = scratchFolder();
  const network = { nodes: "nodes.csv", connections: "connections.csv", gas: GAS };
  const files = {
    "study.json": [JSON.stringify({ network, booking: "booking.csv", loads: "loads.json", date: "2027-01-15" })],
    "loads.json": [JSON.stringify({ unit: "MW", classes })],
    "nodes.csv": ["id,kind,height [m],pressure_min [bar],pressure_max [bar]", ...nodes],
    "connections.csv": [
      "id,kind,from,to,length [km],diameter [mm],roughness [mm],flow_min [MW],flow_max [MW]",
      ...connections,
    ],
    "booking.csv": ["position,product,direction,points,max,unit,substitutable,temperature_min", ...positions],
  };
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), lines.join("\n"));
  return folder;
}
