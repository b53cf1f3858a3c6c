// `multipleOf`, by the decimal digits of both numbers. A division of doubles would find 19.99 no multiple of 0.01.

type Numeric = number | bigint;

/** The number is `digits` times ten to the `exponent`. */
function decimalOf(number: Numeric): [digits: bigint, exponent: number] {
  const [mantissa, power = '0'] = String(number).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(power) - fraction.length];
}

/** A double has only one decimal with this few digits, and holds these powers of ten exactly. */
const FEW_DIGITS = 1e15;
const MOST_DECIMALS = 22;

export function multipleTest(step: Numeric): (number: Numeric) => boolean {
  const [stepDigits, stepExponent] = decimalOf(step);
  const [unit, scale] = [Number(stepDigits), Number(`1e${-stepExponent}`)];
  const isUsual = stepExponent <= 0 && stepExponent >= -MOST_DECIMALS && unit < FEW_DIGITS;
  return (number: Numeric): boolean => {
    if (typeof number === 'number') {
      const scaled = Math.round(number * scale);
      if (isUsual && Math.abs(scaled) < FEW_DIGITS) return scaled / scale === number && scaled % unit === 0;
      if (!Number.isFinite(number)) return false;
    }
    const [digits, exponent] = decimalOf(number);
    const shift = 10n ** BigInt(Math.abs(exponent - stepExponent));
    return (exponent > stepExponent ? (digits * shift) % stepDigits : digits % (stepDigits * shift)) === 0n;
  };
}
