// The messages of onnx.proto that an export needs, each by its field numbers.
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';

const ELEMENT_TYPES = { float: 1, uint8: 2, int64: 7, string: 8, bool: 9, double: 11 };

export type ElementType = keyof typeof ELEMENT_TYPES;

export const elementType = (type: ElementType): number => ELEMENT_TYPES[type];

export type Tensor = { dims: number[] } & (
  | { type: 'double' | 'int64' | 'uint8'; values: readonly number[] }
  | { type: 'string'; values: readonly string[] }
);

export type Attribute = number | string | { ints: readonly number[] } | { strings: readonly string[] } | Tensor;

export interface Node {
  op: string;
  domain?: string;
  inputs: readonly string[];
  output: string;
  attributes: Record<string, Attribute>;
}

export interface Port {
  name: string;
  type: ElementType;
  /** A name stands for a size that varies. */
  shape: (string | number)[];
  about: string;
}

export interface OnnxModel {
  version: string;
  opsets: Record<string, number>;
  nodes: readonly Node[];
  constants: ReadonlyMap<string, Tensor>;
  inputs: readonly Port[];
  outputs: readonly Port[];
  metadata: Record<string, string>;
}

class Message {
  readonly writer = new BinaryWriter();

  int(field: number, value: number): void {
    this.writer.tag(field, WireType.Varint).int64(value);
  }

  text(field: number, value: string): void {
    this.writer.tag(field, WireType.LengthDelimited).string(value);
  }

  nested(field: number, write: () => void): void {
    this.writer.tag(field, WireType.LengthDelimited).fork();
    write();
    this.writer.join();
  }
}

function writeTensor(message: Message, tensor: Tensor): void {
  for (const size of tensor.dims) message.int(1, size);
  message.int(2, elementType(tensor.type));
  if (tensor.type === 'string') {
    for (const text of tensor.values) message.text(6, text);
    return;
  }
  const { type, values } = tensor;
  const bytes = new Uint8Array(values.length * (type === 'uint8' ? 1 : 8));
  const view = new DataView(bytes.buffer);
  for (const [at, value] of values.entries()) {
    if (type === 'double') view.setFloat64(8 * at, value, true);
    else if (type === 'int64') view.setBigInt64(8 * at, BigInt(value), true);
    else bytes[at] = value;
  }
  message.writer.tag(9, WireType.LengthDelimited).bytes(bytes);
}

const ATTRIBUTE_TYPES = { int: 2, string: 3, tensor: 4, ints: 7, strings: 8 };

function writeAttribute(message: Message, name: string, value: Attribute): void {
  const typed = (type: keyof typeof ATTRIBUTE_TYPES): void => message.int(20, ATTRIBUTE_TYPES[type]);
  message.text(1, name);
  if (typeof value === 'number') {
    typed('int');
    message.int(3, value);
  } else if (typeof value === 'string') {
    typed('string');
    message.text(4, value);
  } else if ('ints' in value) {
    typed('ints');
    message.nested(8, () => {
      for (const each of value.ints) message.writer.int32(each);
    });
  } else if ('strings' in value) {
    typed('strings');
    for (const each of value.strings) message.text(9, each);
  } else {
    typed('tensor');
    message.nested(5, () => writeTensor(message, value));
  }
}

function writeNode(message: Message, { op, domain, inputs, output, attributes }: Node): void {
  for (const input of inputs) message.text(1, input);
  message.text(2, output);
  message.text(4, op);
  for (const [name, value] of Object.entries(attributes)) message.nested(5, () => writeAttribute(message, name, value));
  if (domain) message.text(7, domain);
}

function writePort(message: Message, { name, type, shape, about }: Port): void {
  const writeShape = (): void => {
    for (const size of shape)
      message.nested(1, () => (typeof size === 'string' ? message.text(2, size) : message.int(1, size)));
  };
  const writeTensorType = (): void => {
    message.int(1, elementType(type));
    message.nested(2, writeShape);
  };
  message.text(1, name);
  message.nested(2, () => message.nested(1, writeTensorType));
  message.text(3, about);
}

const IR_VERSION = 10;

export function encodeModel({ version, opsets, nodes, constants, inputs, outputs, metadata }: OnnxModel): Uint8Array {
  const message = new Message();
  message.int(1, IR_VERSION);
  message.text(2, 'mungetree');
  message.text(3, version);
  message.nested(7, () => {
    for (const node of nodes) message.nested(1, () => writeNode(message, node));
    message.text(2, 'mungetree');
    for (const [name, tensor] of constants) {
      message.nested(5, () => {
        writeTensor(message, tensor);
        message.text(8, name);
      });
    }
    for (const port of inputs) message.nested(11, () => writePort(message, port));
    for (const port of outputs) message.nested(12, () => writePort(message, port));
  });
  for (const [domain, opset] of Object.entries(opsets)) {
    message.nested(8, () => {
      message.text(1, domain);
      message.int(2, opset);
    });
  }
  for (const [key, value] of Object.entries(metadata)) {
    message.nested(14, () => {
      message.text(1, key);
      message.text(2, value);
    });
  }
  return message.writer.finish();
}
