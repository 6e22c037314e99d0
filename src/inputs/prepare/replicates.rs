//! The group of a sample, going by its name.

const SIGNS: [char; 7] = ['_', '-', '.', ' ', '\u{a0}', '#', ','];

/// `liver` for `liver_2`, `liver.rep1`, `liver R3` and `liver2.bam`.
pub fn without_replicate(title: &str) -> &str {
    let name = file_stem(title);
    let stem = name.trim_end_matches(|sign: char| sign.is_ascii_digit());
    if stem.len() == name.len() {
        return title;
    }
    let stem = stem.trim_end_matches(SIGNS);
    let stem = match stem.rsplit_once(SIGNS) {
        Some((before, word)) if ["r", "rep", "replicate"].contains(&word.to_lowercase().as_str()) => {
            before.trim_end_matches(SIGNS)
        }
        _ => stem,
    };
    if stem.is_empty() { title } else { stem }
}

/// `alpha` for `alpha|donor1`, and `Liver` for `Liver_Male2`, `Liver female` and `Liver_2`.
pub fn without_individual(title: &str) -> &str {
    const INDIVIDUALS: [&str; 6] = ["male", "female", "donor", "individual", "patient", "animal"];
    if let Some((group, _)) = title.split_once('|').filter(|(group, _)| !group.is_empty()) {
        return group;
    }
    let stem = without_replicate(title);
    match stem.rsplit_once(SIGNS) {
        Some((group, word)) if !group.is_empty() && INDIVIDUALS.contains(&word.to_lowercase().as_str()) => group,
        _ => stem,
    }
}

/// Counting programs name a sample by the path of its file.
pub fn file_stem(title: &str) -> &str {
    let stem = [".bam", ".sam", ".CEL", ".cel", ".CEL.gz"].iter().find_map(|ending| title.strip_suffix(ending));
    stem.map_or(title, |stem| stem.rsplit(['/', '\\']).next().unwrap_or(stem))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replicates_differ_in_a_final_number() {
        for title in ["liver_2", "liver.rep1", "liver R3", "/data/run/liver2.bam", "liver, replicate 12", "liver"] {
            assert_eq!(without_replicate(title), "liver", "{title}");
        }
        assert_eq!(without_replicate("12"), "12");
    }
}
