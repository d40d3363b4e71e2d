export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** 00, 01, ... FF, 00, ... */
export const counting = (length: number) => Buffer.from(Array.from({ length }, (_, index) => index % 256));

export const TIB = 2 ** 40;
