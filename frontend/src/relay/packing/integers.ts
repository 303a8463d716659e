/** The item at an index that the model's construction keeps in range. */
export const at = <Item>(items: ArrayLike<Item>, index: number): Item => items[index] as Item;

export const bitLength = (number: number): number => 32 - Math.clz32(number);

export const clamp = (number: number, least: number, most: number): number =>
  Math.min(Math.max(number, least), most);
