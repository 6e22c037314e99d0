//! What the lessons say. A word in square brackets links to the glossary.

use netkin::protocol::{Dial, Lesson};

pub struct Texts {
    pub question: &'static str,
    pub setting: &'static str,
    pub model: &'static str,
    pub figures: &'static [FigureText],
    pub notice: &'static str,
    pub challenge: &'static str,
}

pub struct FigureText {
    pub title: &'static str,
    pub stem: &'static str,
    pub caption: &'static str,
}

pub fn texts(lesson: Lesson) -> &'static Texts {
    match lesson {
        Lesson::ByHand => &BY_HAND,
        Lesson::Evolve => &EVOLVE,
        Lesson::Steps => &STEPS,
        Lesson::Mirror => &MIRROR,
        Lesson::Weights => &WEIGHTS,
        Lesson::Matching => &MATCHING,
        Lesson::Outgroup => &OUTGROUP,
        Lesson::Studies => &STUDIES,
    }
}

pub fn dial_name(dial: Dial) -> &'static str {
    match dial {
        Dial::Seed => "Random draw",
        Dial::Reward => "Reward for [orthologs]",
        Dial::Turnover => "Link [turnover]",
        Dial::Diffusion => "Link [diffusion]",
        Dial::Loss => "Genes lost",
        Dial::Gain => "Genes gained",
        Dial::Duplication => "[Duplications]",
        Dial::Swaps => "[Swaps] of role",
        Dial::Known => "Pairs known at the start",
        Dial::Step => "Step",
        Dial::Dilution => "Link [dilution]",
        Dial::Samples => "Samples",
        Dial::Genes => "Genes",
        Dial::OwnTable => "Data",
        Dial::RewardShift => "λn: a pair of [orthologs]",
        Dial::ConflictShift => "λn′: a [displacement]",
        Dial::PotentialShift => "μ: any pair",
        Dial::Levels => "Spread of the genes' usual levels (log₂)",
        Dial::Markers => "Genes that mark a type",
        Dial::Unevenness => "Uneven quality of samples",
        Dial::Species => "Species compared",
        Dial::Fold => "Fold of each shift",
        Dial::Drift => "Drift of all genes",
        Dial::Studies => "Studies of each species",
        Dial::Replicates => "Individuals in each study",
        Dial::Quirks => "Genes that a study gets wrong",
    }
}

const BY_HAND: Texts = Texts {
    question: "Which gene is which?",
    setting: "Circles are genes, and a [link] joins two that work together. Genes with the same letter are [orthologs], \
        alike in sequence; numbered genes resemble none. Pair the genes so that the score is as high as you can get it.",
    model: "Model: the paper's score, with fixed parameters, on simulated networks.",
    figures: &[],
    notice: "Your pairs are an [alignment]. Its [node score] judges each pair alone, but its [link score] judges each \
        pair by all the others. That is what makes the problem hard, and what lets links pair the numbered genes.",
    challenge: "Pair all equal letters first, then press Show the best. Does it part any? Two genes may have traded \
        roles, which makes a [displacement]. Raise the reward until the best alignment believes the letters.",
};

const EVOLVE: Texts = Texts {
    question: "What does evolution leave of a network?",
    setting: "Two species descend from one ancestor of 300 genes, and each changes at the rates that you set. Netkin \
        sees only the two networks and most [orthologs]. It aligns them, and reads the history back.",
    model: "Model: the paper's method, on simulated networks with weighted links.",
    figures: &[
        FigureText {
            title: "What became of a link",
            stem: "conditional_link_strengths",
            caption: "Take the weak, middling and strong links b of species B. G(a|b) is how often each has strength a in species A.",
        },
        FigureText {
            title: "The score that follows",
            stem: "link_scores",
            caption: "Above zero, strengths a and b meet more often than by chance, which speaks for aligning their genes.",
        },
    ],
    notice: "[Turnover] raises the spike at a = 0: links that are gone. [Diffusion] widens each curve. Nobody sets the \
        [link score]: it is read off these curves, and flattens by itself as the species drift apart.",
    challenge: "Set diffusion to 100%. Strengths now say nothing, so why are the pairs still found? (Look at a = 0.) Then raise turnover \
        until the [displacements] are missed: with too little evidence from links, the list of orthologs wins.",
};

const STEPS: Texts = Texts {
    question: "How does the search find its way?",
    setting: "Forty genes can be paired in 8 × 10⁴⁷ ways, so nobody tries them all. The search starts from a few known \
        pairs, scores every possible pair against them, makes the best [assignment], and repeats.",
    model: "Model: the paper's search, on simulated networks. Every gene must get a partner.",
    figures: &[
        FigureText {
            title: "Scores and pairs",
            stem: "score_matrix",
            caption: "A cell is a possible pair: the stronger its blue, the better for that gene of A. Right pairs lie on the diagonal.",
        },
        FigureText {
            title: "Progress",
            stem: "right_pairs",
            caption: "The search cannot see this curve. It knows only its score.",
        },
    ],
    notice: "Much of the first assignment is wrong. But right pairs agree with each other and wrong ones do not, so with \
        each [iteration] the diagonal stands out more.",
    challenge: "Lower the known pairs until the search gets stuck. It stops at an alignment that no single round improves, \
        far below the best. Does another random draw get stuck at the same number?",
};

const MIRROR: Texts = Texts {
    question: "How much must be known to find the rest?",
    setting: "Split one species' samples in two, and build a [co-expression] network from each half. Every gene's partner \
        is itself, so the answer can be checked. Give the search a share of the pairs, and count how many it gets right.",
    model: "Model: the paper's search. The link score is counted over all genes.",
    figures: &[
        FigureText {
            title: "Right pairs by iteration",
            stem: "mirror",
            caption: "A curve for each share of known pairs. Orange ones are below the threshold, and stall.",
        },
        FigureText {
            title: "The switch",
            stem: "mirror_threshold",
            caption: "From the threshold on, the search finds most of the pairs that it was not given.",
        },
    ],
    notice: "Accuracy does not rise gently: it switches. Above the threshold each right pair helps to find more than one \
        other, like an epidemic. The paper found the switch at 2% of 2,065 human genes.",
    challenge: "Raise the [dilution]: with fewer links each known pair reaches fewer genes, and the threshold rises. Then \
        take fewer samples, which makes links noisy. For your own data, put a table in slot A under Start.",
};

const WEIGHTS: Texts = Texts {
    question: "Links or sequence: which should count?",
    setting: "The [node score] adds λn for a pair of orthologs and λn′ for a pair that goes against them, and the \
        [chemical potential] μ is added for any pair. Netkin infers all three from the data. Shift them, and see if you can do better.",
    model: "Model: the paper's method, on simulated networks with swaps, losses and gains.",
    figures: &[
        FigureText {
            title: "Accuracy",
            stem: "accuracy",
            caption: "Genes of A that get their true partner, or rightly none. Each curve shifts one parameter.",
        },
        FigureText {
            title: "Which pairs go last",
            stem: "aligned_genes",
            caption: "Read from right to left: as μ falls, a pair needs more evidence to stay. Others are true pairs that are not listed.",
        },
    ],
    notice: "Without seeing the truth, Netkin puts λn and λn′ within a few points of the top: trust sequence much more, \
        and [swaps] are missed; much less, and noise takes over. A slightly lower μ does better, as the one best \
        alignment also collects lucky matches. So the default model weighs all alignments.",
    challenge: "Raise μ until the [local alignment] has paired all genes or nearly all, like a [global alignment]. Where \
        do the wrong partners come from? Then lower μ: which pairs are the last to go, and what holds them?",
};

const MATCHING: Texts = Texts {
    question: "Which cell type is which?",
    setting: "Two species share seven cell types, and each has one of its own. A type raises a few marker genes. The \
        usual way to match types is to correlate them over all [orthologs], and take each one's best hit.",
    model: "Model: Pearson correlation, and Netkin's sample map, on 2,000 simulated genes.",
    figures: &[
        FigureText {
            title: "Plain correlation",
            stem: "plain_correlation",
            caption: "Each row is a type of A, and the dot is its best hit in B. Right hits lie on the diagonal.",
        },
        FigureText {
            title: "After centring",
            stem: "centred_correlation",
            caption: "The same, after each gene's mean in its own species has been subtracted.",
        },
    ],
    notice: "Some genes are high in every cell and others low, so any two samples correlate well. Noise lowers that \
        correlation, and the cleanest sample of B becomes the best hit of many. Centring removes each gene's usual level, \
        and leaves only what sets a type apart.",
    challenge: "Make the quality even: plain correlation now works. Undo that, and set the spread of levels to 0: why \
        does that help too? Then look at Venom. It has a best hit even after centring, so Netkin also asks whether a \
        match is strong, and whether it survives a resampling of the genes.",
};

const OUTGROUP: Texts = Texts {
    question: "Who changed?",
    setting: "A gene is higher in the human liver than in the chimpanzee's. Did it rise in us, or fall in them? Here some \
        genes truly shifted on the way to one of the two. Add species that branched off earlier, and see.",
    model: "Model: a step on one branch against Brownian motion on the tree, on 1,000 simulated genes in six organs.",
    figures: &[
        FigureText {
            title: "One gene's liver",
            stem: "outgroup_gene",
            caption: "This gene truly fell in the chimpanzee. The bars are its level in the liver, against its other organs.",
        },
        FigureText {
            title: "All shifts of the two",
            stem: "outgroup_shifts",
            caption: "The share that is put on the right branch. With two species, one can only guess.",
        },
    ],
    notice: "Two species give a difference, but no direction: a rise in one and a fall in the other are the same numbers. \
        An outgroup shows what the ancestor probably had, and the species that departs from it is the one that changed.",
    challenge: "Go from two species to three. Then raise the drift, so that the outgroup has wandered too. Why do \
        further outgroups win back so little? Why can no tree ever tell apart the two branches at its own root?",
};

const STUDIES: Texts = Texts {
    question: "Is it the species, or the study?",
    setting: "Each study has its own platform, dissection and annotation, and gets a few genes wrong in all its \
        individuals alike. Here 50 genes truly differ between two species. See what else is called.",
    model: "Model: counting, individuals and studies, as in a real comparison, on 1,000 simulated genes in four organs.",
    figures: &[
        FigureText {
            title: "One gene's liver",
            stem: "studies_gene",
            caption: "The species do not differ in this gene. Only the first study of B has it high.",
        },
        FigureText {
            title: "All calls",
            stem: "studies_calls",
            caption: "The genes that are called shifted, at a false discovery rate of 5%.",
        },
    ],
    notice: "Replicates show that two data sets differ, and they truly do. Whether the species differ is another \
        question: all individuals of a study share its quirks, but a second study has other ones.",
    challenge: "Keep one study and raise the individuals to ten: do the other calls go? Then go back to two individuals, \
        and add a second study. Where would you spend your next grant?",
};
