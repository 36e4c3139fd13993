//! The program that a step solves, in MathML, with its symbols explained.

use foothold::Method;
use yew::prelude::*;

use super::narration::MethodStage;
use crate::state::State;

/// A line of a program, and what it says in words. Its symbols have spaces between them, and `_` starts a subscript.
type Line = (&'static str, &'static str);

const FOLLOWER: [Line; 5] = [
    ("max ∑_k ∑_i h_ik z_ik", "The follower wins as much as it can"),
    ("∑_i y_i = r", "It opens r stores"),
    ("∑_i z_ik ≤ 1", "A customer has one nearest store"),
    ("z_ik ≤ y_i", "That store is open"),
    ("y_i ∈ { 0 , 1 }", "A store is whole"),
];
const FOLLOWERS_SYMBOLS: &str = "i is a site and k a customer. y says whether the follower opens at i, and z whether i is its nearest store to k. h is what it then wins of k, against the leader's sites.";

const AGAINST_REPLIES: [Line; 2] = [
    ("min W", "The leader concedes as little as it can"),
    ("∑_k ∑_i c_ikY u_ik ≤ W", "No known reply Y wins more than W"),
];
const MEDIAN: Line = ("min ∑_k ∑_i w_k d_ik u_ik", "Customers travel as little as they can");
const POSITION: [Line; 3] = [
    ("∑_i x_i = p", "The leader opens p stores"),
    ("∑_i u_ik = 1", "A customer has one nearest store"),
    ("u_ik ≤ x_i", "That store is open"),
];
const WHOLE: Line = ("x_i ∈ { 0 , 1 }", "A store is whole");
const FRACTIONAL: Line = ("0 ≤ x_i ≤ 1", "A store may be a fraction");
const IN_KERNEL: Line = ("∑_i∈K x_i = p", "All are in the kernel K");
const WITH_BUCKET: [Line; 2] = [
    ("∑_i∈K∪B x_i = p", "All are in the kernel K or the bucket B"),
    ("∑_i∈B x_i ≥ 1", "At least one is in the bucket"),
];
const POSITIONS_SYMBOLS: &str = "i is a site and k a customer. x says whether the leader opens at i, and u whether i is its nearest store to k.";

// Where every store pulls, the programs are not linear.
const PULLING_FOLLOWER: Line =
    ("max_Y ∑_k w_k P_k ( X , Y )", "The follower's r sites Y win as much as they can");
const PULLING_LEADER: Line =
    ("min_X max_Y∈F ∑_k w_k P_k ( X , Y )", "The leader's p sites X concede least to the known replies F");
const PULLS_SYMBOLS: &str =
    "k is a customer and w its demand. P is the part of all the pull on k that is not the leader's.";

/// The lines of a stage's program, and what its symbols mean.
fn program(stage: MethodStage, state: &State) -> Option<(Vec<Line>, String)> {
    let is_proportional = state.settings.rule.is_proportional();
    let starts_from_median = !matches!(state.settings.method, Method::Exact | Method::Local);
    let leaders = |more: &[Line]| {
        if is_proportional {
            return (
                [&[PULLING_LEADER], more].concat(),
                format!("{PULLS_SYMBOLS} x says whether the leader opens at site i."),
            );
        }
        (
            [&AGAINST_REPLIES, &POSITION[..], more].concat(),
            format!("{POSITIONS_SYMBOLS} c is what the reply Y then wins of k."),
        )
    };
    Some(match stage {
        MethodStage::Start if starts_from_median => (
            [&[MEDIAN], &POSITION[..], &[WHOLE]].concat(),
            format!("{POSITIONS_SYMBOLS} w is its demand, and d the distance."),
        ),
        MethodStage::Start | MethodStage::Reply if is_proportional => {
            (vec![PULLING_FOLLOWER], PULLS_SYMBOLS.into())
        }
        MethodStage::Start | MethodStage::Reply => (FOLLOWER.into(), FOLLOWERS_SYMBOLS.into()),
        MethodStage::Leader => leaders(&[WHOLE]),
        MethodStage::Relaxation => leaders(&[FRACTIONAL]),
        MethodStage::Kernel => leaders(&[WHOLE, IN_KERNEL]),
        MethodStage::Bucket => leaders(&[&[WHOLE], &WITH_BUCKET[..]].concat()),
        MethodStage::Improved | MethodStage::Bound | MethodStage::End => return None,
    })
}

fn symbol(text: &str) -> Html {
    let tag = match text.chars().next() {
        Some('0'..='9') => "mn",
        Some(letter) if letter.is_alphabetic() && text.len() == 1 => "mi",
        _ => "mo",
    };
    html! { <@{tag}>{text}</@> }
}

fn term(text: &str) -> Html {
    let Some((base, subscript)) = text.split_once('_') else { return symbol(text) };
    html! { <msub>{symbol(base)}<mrow>{for subscript.chars().map(|letter| symbol(&letter.to_string()))}</mrow></msub> }
}

/// Nothing for a step that solves no program.
pub fn program_of_step(stage: Option<MethodStage>, state: &State) -> Html {
    let Some((lines, symbols)) = stage.and_then(|stage| program(stage, state)) else {
        return Html::default();
    };
    html! {
        <div class="program" data-testid="program">
            <table>
                <tbody>
                    for (formula, meaning) in lines {
                        <tr><td><math>{for formula.split(' ').map(term)}</math></td><td>{meaning}</td></tr>
                    }
                </tbody>
            </table>
            <p class="aside">{symbols}</p>
        </div>
    }
}
