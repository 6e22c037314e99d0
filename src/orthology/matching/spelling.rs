//! The parts of a name that do not tell one gene from another.

use crate::read::header::as_r_writes;

/// Databases that put their name before an identifier, as in `uniprotkb:P12345`. Not every colon marks one:
/// `mt:ND1` and `His1:CG31617` are genes of the fly.
const DATABASES: &[&str] = &[
    "araport",
    "ensembl",
    "ensemblgenomes",
    "fb",
    "flybase",
    "gene",
    "hgnc",
    "hgnc.symbol",
    "mgi",
    "pombase",
    "protein",
    "refseq",
    "rgd",
    "sgd",
    "string",
    "symbol",
    "tair",
    "transcript",
    "uniprot",
    "uniprotkb",
    "wb",
    "wormbase",
    "zfin",
];
/// A bare number is taken for an NCBI gene number, so only these may be dropped before one.
const NCBI_GENE: &[&str] = &["entrez", "entrezgene", "entrez gene/locuslink", "geneid", "ncbigene", "ncbi_gene"];

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A name as its database prefix and the rest.
pub fn split_prefix(name: &str) -> (&str, &str) {
    if is_plain(name) {
        return ("", name);
    }
    let is_among = |prefix: &str, known: &[&str]| known.iter().any(|database| database.eq_ignore_ascii_case(prefix));
    if let Some((prefix, rest)) = name.split_once(':')
        && (is_among(prefix, NCBI_GENE) || (is_among(prefix, DATABASES) && !is_digits(rest)))
    {
        return (prefix, rest);
    }
    // STRING writes the taxon first.
    if let Some((taxon, rest)) = name.split_once('.')
        && is_digits(taxon)
        && taxon.len() >= 3
        && rest.contains(|sign: char| sign.is_ascii_alphabetic())
        && name.parse::<f64>().is_err()
    {
        return (taxon, rest);
    }
    let mut parts = name.split('|');
    let accession = match parts.next() {
        Some("sp" | "tr" | "ref" | "gb" | "emb" | "dbj" | "lcl") => parts.next(),
        Some("gi") => parts.nth(2),
        _ => None,
    };
    ("", accession.filter(|accession| !accession.is_empty()).unwrap_or(name))
}

/// UniProt's accessions, such as `P04637` and `A0A024R161`.
fn is_uniprot(name: &str) -> bool {
    let is_block = |block: &[u8]| block[0].is_ascii_uppercase() && block[3].is_ascii_digit();
    let is_plain = name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
    is_plain
        && match name.as_bytes() {
            [b'O'..=b'Q', b'0'..=b'9', _, _, _, b'0'..=b'9'] => true,
            [b'A'..=b'Z', b'0'..=b'9', blocks @ ..] => matches!(blocks.len(), 4 | 8) && blocks.chunks(4).all(is_block),
            _ => false,
        }
}

/// A name without its version or isoform, if it is of a sort that has versions. In `SPAC212.11` the ending is part of the name.
pub fn without_version(name: &str) -> &str {
    let copy = name.len().checked_sub(6).and_then(|end| name.split_at_checked(end));
    let name = copy.filter(|(_, ending)| ending.eq_ignore_ascii_case("_PAR_Y")).map_or(name, |(stem, _)| stem);
    if let Some((accession, isoform)) = name.split_once('-')
        && is_uniprot(accession)
        && is_digits(isoform.trim_start_matches("PRO_"))
    {
        return accession;
    }
    let Some((stem, version)) = name.rsplit_once('.') else { return name };
    // GENCODE's GRCh37 releases write 12_3.
    let is_version = version.split('_').all(is_digits);
    let letters = stem.trim_end_matches(|sign: char| sign.is_ascii_digit()).to_ascii_uppercase();
    let digits = stem.len() - letters.len();
    let is_ensembl = letters.starts_with("ENS") && digits >= 6;
    let is_refseq = letters.len() == 3 && letters.ends_with('_') && digits >= 6;
    let is_genbank_protein =
        letters.len() == 3 && letters.bytes().all(|byte| byte.is_ascii_uppercase()) && matches!(digits, 5 | 7);
    // pandas writes 7157.0 in a column of numbers with gaps.
    let is_float = letters.is_empty() && version == "0";
    if is_version && (is_float || is_ensembl || is_refseq || is_genbank_protein) { stem } else { name }
}

/// Most names are only letters and digits, and so have no parts.
pub fn is_plain(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// A name without prefix and version.
pub fn bare(name: &str) -> &str {
    if is_plain(name) { name } else { without_version(split_prefix(name).1) }
}

/// The identifier and the symbol of a name that joins the two, as `TP53_ENSG00000141510` and `A2M|2` do.
pub fn halves(name: &str) -> Option<[&str; 2]> {
    const JOINTS: [char; 3] = ['_', '|', ':'];
    let is_ensembl = |half: &str| {
        let half = without_version(half);
        let letters = half.trim_end_matches(|sign: char| sign.is_ascii_digit());
        half.starts_with("ENS")
            && half.len() - letters.len() >= 6
            && letters.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    if is_plain(name) {
        return None;
    }
    let (first, last) = (name.split_once(JOINTS)?, name.rsplit_once(JOINTS)?);
    match () {
        () if is_ensembl(first.0) && first.1 != "PAR_Y" => Some([first.0, first.1]),
        () if is_ensembl(last.1) || (is_digits(last.1) && name.split_once('|') == Some(last)) => Some([last.1, last.0]),
        () => None,
    }
}

/// One spelling for all that R and Seurat make of a name: Seurat writes `Mmus-g1` for `Mmus_g1`.
pub fn without_punctuation(name: &str) -> String {
    as_r_writes(name).replace('_', ".")
}

/// How many names have no long number in them. Identifiers have one, and so have the symbols of little-known genes.
pub fn symbols_among<'a>(names: impl Iterator<Item = &'a str>) -> usize {
    names.filter(|name| name.bytes().filter(u8::is_ascii_digit).count() < name.len().min(5)).count()
}

/// The first column with far more symbols than the genes' own names, which stand first; or else those.
pub fn symbol_column<'a>(columns: impl Iterator<Item = impl ExactSizeIterator<Item = &'a str>>) -> usize {
    let counts: Vec<_> = columns.map(|names| (names.len(), symbols_among(names))).collect();
    counts.iter().position(|&(_, symbols)| symbols > 2 * counts[0].1 + counts[0].0 / 20).unwrap_or(0)
}

/// The lengths of the prefixes that all names share and that end in `_` or `|`, as a species' name before its genes does.
pub fn shared_prefixes<'a>(mut names: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let first = names.next().unwrap_or("");
    let shared = names.map(|name| name.bytes().zip(first.bytes()).take_while(|(x, y)| x == y).count()).min();
    let ends = first.match_indices(['_', '|']).map(|(place, _)| place + 1);
    ends.take_while(|&end| end <= shared.unwrap_or(0)).take(8).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_and_prefixes_go() {
        let cases = [
            ("ENSG00000002586.20_PAR_Y", "ENSG00000002586"),
            ("ensmusg00000000001.4", "ensmusg00000000001"),
            ("9606.ENSP00000000233", "ENSP00000000233"),
            ("NP_001120800.1", "NP_001120800"),
            ("uniprotkb:Q15436", "Q15436"),
            ("sp|P04637|P53_HUMAN", "P04637"),
            ("gi|1045671|gb|AAC71219.1|", "AAC71219"),
            ("GeneID:7157", "7157"),
            ("7157.0", "7157"),
            ("P04637-2", "P04637"),
            ("A0A024R161-PRO_0000012", "A0A024R161"),
            ("6239.2L52.1", "2L52.1"),
        ];
        for (written, expected) in cases {
            assert_eq!(bare(written), expected);
        }
    }

    #[test]
    fn endings_and_colons_that_tell_genes_apart_stay() {
        for name in
            ["SPAC212.11", "SPBC1348.01", "C01B10.1", "AC013461.1", "mt:ND1", "HGNC:5", "2L52.1", "Ensa.1", "NKX2-1"]
        {
            assert_eq!(bare(name), name);
        }
    }
}
