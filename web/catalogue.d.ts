// The build writes catalogue.js from dcc_core/bridge/workbench/catalogue.py.

export interface Decoder {
  name: string;
  title: string;
  known_as: string;
  help: string;
  traced_as: string | null;
}

export interface Channel {
  name: string;
  title: string;
  help: string;
  count_title: string;
  count_unit: string;
  count_help: string;
}

export interface Parameter {
  name: string;
  title: string;
  symbol: string;
  help: string;
  default: string | null;
  kind: "int" | "str";
  rare: boolean;
}

export interface Family {
  name: string;
  title: string;
  help: string;
  decodes: boolean;
  parameters: Parameter[];
}

declare const catalogue: { decoders: Decoder[]; channels: Channel[]; families: Family[] };
export default catalogue;
