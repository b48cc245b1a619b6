// The build writes catalogue.js from dcc_core/bridge/workbench/catalogue.py.

export interface Decoder {
  name: string;
  title: string;
  known_as: string;
  help: string;
  in_time: boolean;
}

export interface Channel {
  name: string;
  title: string;
  help: string;
  count_title: string;
  count_unit: string;
  count_help: string;
}

export interface Encoder {
  name: string;
  title: string;
  help: string;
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
  reed_solomon: boolean;
  /** Whether a word is also a polynomial in x. */
  twisted: boolean;
  parameters: Parameter[];
}

declare const catalogue: {
  decoders: Decoder[];
  channels: Channel[];
  encoders: Encoder[];
  families: Family[];
};
export default catalogue;
