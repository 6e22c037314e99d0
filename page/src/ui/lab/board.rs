//! Two small networks whose nodes the user pairs: by dragging, by two clicks, or by keyboard.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::state::LessonState;
use crate::ui::size::watch_size;
use crate::ui::tooltip::pointer_position;
use netkin::protocol::{Board, BoardNode};

/// Where the two rings lie, in the drawing's own units.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    size: [f64; 2],
    /// Of the ring of A and of B.
    centres: [[f64; 2]; 2],
    /// Across and down. Below about 80, a link that skips one gene would graze it.
    radii: [f64; 2],
}

const SIDE_BY_SIDE: Shape =
    Shape { size: [800.0, 310.0], centres: [[180.0, 168.0], [620.0, 168.0]], radii: [160.0, 125.0] };
const STACKED: Shape = Shape { size: [300.0, 530.0], centres: [[150.0, 142.0], [150.0, 412.0]], radii: [130.0, 100.0] };
/// In fewer pixels than this, genes side by side are too small for a finger.
const NARROW: f64 = 560.0;

/// A side, and a node of it.
type Spot = (usize, usize);

#[derive(Clone, Copy)]
struct Hands {
    state: LessonState,
    nodes: Memo<[Vec<BoardNode>; 2]>,
    shape: Memo<Shape>,
    /// The node that waits for a partner.
    held: RwSignal<Option<Spot>>,
}

impl Hands {
    fn place(self, (side, node): Spot) -> Option<[f64; 2]> {
        let (on_ring, shape) = (self.nodes.read()[side].get(node)?.1, self.shape.get());
        Some([0, 1].map(|axis| shape.centres[side][axis] + shape.radii[axis] * on_ring[axis]))
    }

    /// Pairing two nodes that are a pair already parts them.
    fn pick(self, spot: Spot) {
        let held = self.held.get_untracked();
        self.held.set(Some(spot).filter(|_| held.is_none_or(|held| held.0 == spot.0 && held != spot)));
        let Some(other) = held.filter(|held| held.0 != spot.0) else { return };
        let pair = if spot.0 == 0 { [spot.1, other.1] } else { [other.1, spot.1] };
        let mut pairs = self.state.setup.read_untracked().pairs.clone();
        let is_new = !pairs.contains(&pair);
        pairs.retain(|old| old[0] != pair[0] && old[1] != pair[1]);
        pairs.extend(is_new.then_some(pair));
        self.state.set_pairs(pairs);
    }

    fn describe(self, (side, node): Spot) -> Option<String> {
        let nodes = self.nodes.read();
        let partner = self.state.setup.read().pairs.iter().find(|pair| pair[side] == node).map(|pair| pair[1 - side]);
        let partner =
            partner.and_then(|other| nodes[1 - side].get(other)).map(|other| format!(", paired with {}", other.0));
        Some(format!(
            "Gene {} of species {}{}",
            nodes[side].get(node)?.0,
            ["A", "B"][side],
            partner.unwrap_or_default()
        ))
    }
}

#[component]
pub fn HandBoard(state: LessonState) -> impl IntoView {
    let board = Memo::new(move |_| state.part(|seen| seen.board.clone()).flatten());
    // The nodes outlast a change of pairs, and so keep the keyboard's focus.
    let nodes = Memo::new(move |_| board.read().as_ref().map(|board| board.nodes.clone()).unwrap_or_default());
    let frame = NodeRef::<leptos::html::Div>::new();
    let size = watch_size(frame);
    let shape =
        Memo::new(move |_| if size.get().is_some_and(|[width, _]| width < NARROW) { STACKED } else { SIDE_BY_SIDE });
    let (hands, pointer) = (Hands { state, nodes, shape, held: RwSignal::new(None) }, RwSignal::new(None));
    Effect::watch(move || (state.resets.track(), state.setup.track()), move |_, _, _| hands.held.set(None), false);
    let view_box = move || format!("0 0 {} {}", shape.get().size[0], shape.get().size[1]);
    let title = move |side: usize, class: &'static str, name: &'static str| {
        let Shape { centres, radii, .. } = shape.get();
        view! { <text class=class x=centres[side][0] y=centres[side][1] - radii[1] - 28.0>{name}</text> }
    };
    let on_move = move |event: PointerEvent| {
        let scale = size.get_untracked().map_or(1.0, |[width, _]| shape.get_untracked().size[0] / width);
        pointer.set(Some(pointer_position(&event).map(|pixel| pixel * scale)));
    };
    let genes = move || {
        let of_side = |side: usize| {
            nodes.get()[side]
                .clone()
                .into_iter()
                .enumerate()
                .map(move |(node, (name, _))| gene(hands, (side, node), name))
        };
        of_side(0).chain(of_side(1)).collect_view()
    };
    view! {
        <figure class="card board">
            <div node_ref=frame on:pointermove=on_move on:pointerleave=move |_| pointer.set(None)>
                <svg viewBox=view_box role="group" aria-label="Two networks to align" data-testid="board">
                    {move || [title(0, "species side-a", "Species A"), title(1, "species side-b", "Species B")]}
                    {move || board.get().map(|board| lines(hands, &board))}
                    {move || Some(line("pairing", [hands.place(hands.held.get()?)?, pointer.get()?], String::new()))}
                    {genes}
                </svg>
            </div>
            <figcaption class="help">
                "Drag a gene onto one of the other species, or pick the two in turn by click or by Tab and Enter. Repeat to part them."
            </figcaption>
        </figure>
    }
}

fn lines(hands: Hands, board: &Board) -> Vec<AnyView> {
    let between = |class, [from, to]: [Spot; 2]| {
        Some(line(class, [hands.place(from)?, hands.place(to)?], format!("{} {} {} {}", from.0, from.1, to.0, to.1)))
    };
    let pairs = board.pairs.iter().filter_map(|&[a, b]| between("pairing", [(0, a), (1, b)]));
    let links = (0..2).flat_map(|side| board.links[side].iter().map(move |link| (side, link)));
    let links = links.filter_map(|(side, (ends, score))| {
        let class = score.map_or("link", |score| if score > 0.0 { "link kept" } else { "link lost" });
        between(class, ends.map(|end| (side, end)))
    });
    pairs.chain(links).collect()
}

fn line(class: &'static str, [[x1, y1], [x2, y2]]: [[f64; 2]; 2], ends: String) -> AnyView {
    view! { <line class=class x1=x1 y1=y1 x2=x2 y2=y2 data-ends=ends /> }.into_any()
}

fn gene(hands: Hands, spot: Spot, name: String) -> impl IntoView {
    let [x, y] = hands.place(spot).unwrap_or_default();
    let on_down = move |event: PointerEvent| {
        // A finger's events would otherwise stay with the node that it first touched.
        _ = event_target::<Element>(&event).release_pointer_capture(event.pointer_id());
        hands.pick(spot);
    };
    let on_up = move |_| {
        if hands.held.get_untracked().is_some_and(|held| held.0 != spot.0) {
            hands.pick(spot);
        }
    };
    let on_key = move |event: KeyboardEvent| match event.key().as_str() {
        "Enter" | " " => {
            event.prevent_default();
            hands.pick(spot);
        }
        "Escape" => hands.held.set(None),
        _ => {}
    };
    view! {
        <g
            class=["gene side-a", "gene side-b"][spot.0]
            role="button"
            tabindex="0"
            aria-label=move || hands.describe(spot)
            aria-pressed=move || (hands.held.get() == Some(spot)).to_string()
            on:pointerdown=on_down
            on:pointerup=on_up
            on:keydown=on_key
        >
            <circle cx=x cy=y r="20" />
            <text x=x y=y>{name}</text>
        </g>
    }
}
