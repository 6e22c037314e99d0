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

/// Whether the titles end in numbers like 5, 15, 30 and 60, which measure time or dose and do not count replicates.
pub fn is_series<'a>(titles: impl Iterator<Item = &'a str>) -> bool {
    let number = |title: &str| title[title.trim_end_matches(|sign: char| sign.is_ascii_digit()).len()..].parse().ok();
    let Some(numbers) = titles.map(number).collect::<Option<Vec<u32>>>() else { return false };
    let [first, _, .., last] = numbers[..] else { return false };
    let steps: Vec<_> = numbers.windows(2).map(|two| two[1].saturating_sub(two[0])).collect();
    steps[0] > 0 && steps.is_sorted() && last / 3 >= first.max(numbers.len() as u32)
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

    #[test]
    fn time_points_are_a_series_and_replicates_and_donors_are_not() {
        let are_series = |titles: &str| is_series(titles.split(' '));
        assert!(["HS5 HS15 HS30 HS45 HS60", "KCl.10 KCl.20 KCl.40", "t0 t6 t12 t18"].map(are_series) == [true; 3]);
        assert!(["a1 a2 a3", "a1 a2 a4", "a101 a102 a107", "a7 a31 a12", "a5 a15"].map(are_series) == [false; 5]);
    }
}
