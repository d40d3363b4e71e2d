export type Rgb = readonly [number, number, number];

/** Neither grey nor the colour map comes near it. */
export const NAN_COLOUR: Rgb = [255, 0, 255];

/** Dark blue through green to yellow. Lightness rises evenly, so the order survives colour blindness. `at` is 0 to 1. */
export function mapColour(at: number): Rgb {
  const lightness = 0.28 + 0.65 * at;
  const chroma = 0.11 - 0.03 * Math.sin(2 * Math.PI * at) + 0.06 * at;
  const hue = ((290 - 185 * at) * Math.PI) / 180;
  return fromOklab(lightness, chroma * Math.cos(hue), chroma * Math.sin(hue));
}

function fromOklab(lightness: number, a: number, b: number): Rgb {
  const long = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const medium = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const short = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    encode(4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short),
    encode(-1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short),
    encode(-0.0041960863 * long - 0.7034186147 * medium + 1.707614701 * short),
  ];
}

/** Linear light as an sRGB byte. */
function encode(light: number): number {
  const level = light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
  return Math.round(255 * Math.max(0, Math.min(1, level)));
}
