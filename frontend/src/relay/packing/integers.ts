/** The item at an index that the model's construction keeps in range. */
export const at = <Item>(items: ArrayLike<Item>, index: number): Item => items[index] as Item;

/** The same for one type of array, which the engine runs faster in the inner loops. */
export const int = (items: Int32Array, index: number): number => items[index] as number;

export const bitLength = (number: number): number => 32 - Math.clz32(number);

export const clamp = (number: number, least: number, most: number): number =>
  Math.min(Math.max(number, least), most);
