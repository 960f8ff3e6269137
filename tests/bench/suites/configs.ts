/** The shipped configs against synforecast's arrays. Each makes the one field that the peer does. */
import { parse } from "yaml";
import { embeddedConfigs } from "../../../cli/embedded.ts";
import { timeseries } from "../../generators/configs.ts";
import type { Result } from "../measure.ts";
import models, { type Case } from "./models.ts";

function shipped(name: string, field: string, peer: string, params?: object): Case {
  const { _target_, fields } = parse(embeddedConfigs().get(`conf/${name}.yaml`)!);
  const generator = timeseries("TransformTimeSeriesGenerator", {
    generator: { _target_, fields },
    transformer: { _target_: "startorch.transformer.SelectKeys", keys: [field] },
  });
  return [`conf/${name}.yaml, ${field}`, generator, peer, params];
}

export const CASES: Case[] = [
  shipped("intermittent_demand", "demand", "IntermittentDemand"),
  shipped("energy_load", "load", "EnergyLoad"),
  shipped("clickstream", "sessions", "Clickstream"),
  shipped("active_users", "users", "DailyActiveUsers"),
  shipped("vital_signs", "heart_rate", "VitalSigns"),
  shipped("iot_sensor", "reading", "IoTSensor", {
    seasonal_period: 1440,
    seasonal_amplitude: 2,
    failure_probability: 0.002,
  }),
  shipped("heston", "price", "StochasticVolatility"),
];

export default function (): Promise<Result[]> {
  return models(CASES);
}
