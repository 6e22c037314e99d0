//! Coding sequences as proteins, by the standard genetic code.

/// By codon, with the bases in the order T, C, A, G.
const CODE: &[u8; 64] = b"FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

/// Of a protein's letters, about three in ten are these.
pub fn is_base(letter: u8) -> bool {
    matches!(letter, b'A' | b'C' | b'G' | b'T' | b'U' | b'N')
}

/// From the first base on. A codon with an uncertain base gives `X`, and a stop gives `*`.
pub fn translate(bases: &[u8]) -> Vec<u8> {
    let number = |base: u8| b"TCAG".iter().position(|&known| known == if base == b'U' { b'T' } else { base });
    let place = |codon: &[u8]| codon.iter().try_fold(0, |place, &base| Some(4 * place + number(base)?));
    bases.chunks_exact(3).map(|codon| place(codon).map_or(b'X', |place| CODE[place])).collect()
}
