//! The two integer programs as LP files, for checking a result on another solver.

use crate::error::{Result, refuse};
use crate::lp::{Microlp, Program};
use crate::methods::iterative;
use crate::model::{Firm, Game, Method, SearchGame, Settings, Site};
use crate::search::Family;
use crate::solving::{Observer, Outcome};

/// About 1 GB of text.
const MAX_SIZE: u64 = 40_000_000;
/// The replies that the iterative procedure starts with.
const FIRST_FAMILY: usize = 3;

/// Fails under a rule that has no linear programs.
#[doc(hidden)]
pub fn check_has_programs(game: &Game) -> Result<()> {
    if game.settings().rule.is_proportional() {
        refuse!(
            "the rule {} has no linear program to export, as its shares are ratios of sums",
            game.settings().rule
        );
    }
    Ok(())
}

/// How a program is written. Both forms have the same optimum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Where the market is sparse: merged customers, and a variable for each set of sites that some of them share.
    /// Elsewhere, as printed.
    Reduced,
    /// As Santos-Peñate, Campos-Rodríguez and Moreno-Pérez print it, with a variable for each customer and site.
    AsPrinted,
}

impl Form {
    /// The game that the program is written for.
    fn of(self, game: SearchGame) -> SearchGame {
        if self == Self::Reduced { game } else { game.unreduced() }
    }
}

fn check_size(game: &Game, search_game: &SearchGame, replies: usize) -> Result<()> {
    check_has_programs(game)?;
    if game.is_unfinished {
        refuse!("the time limit passed while distances were computed: allow more time");
    }
    let as_printed = Program::size(search_game, search_game.m, replies);
    match search_game.near().map_or(as_printed, |near| Program::covering_size(near, replies)) {
        size if size > MAX_SIZE => {
            refuse!(
                TooLarge,
                "the program would have about {size} coefficients, past the limit of {MAX_SIZE}"
            )
        }
        _ => Ok(()),
    }
}

fn check_opens(firm: &str, count: usize) -> Result<()> {
    if count == 0 {
        refuse!("the {firm} opens nothing, so it has no program: export the other firm's");
    }
    Ok(())
}

fn describe(game: &Game, search_game: &SearchGame) -> String {
    format!(
        "Instance {}, p = {}, r = {}, rule {}{}",
        game.instance().name(),
        search_game.p,
        search_game.r,
        game.settings().rule,
        if game.settings().swap { ", firms swapped" } else { "" }
    )
}

/// The follower's program against these sites. Its optimum is the follower's demand.
///
/// # Errors
/// If the rule or a setting has no such program, or if a site is repeated or of another instance.
pub fn follower_program(game: &Game, leader: &[Site]) -> Result<String> {
    follower_program_in(Form::Reduced, game, leader)
}

/// The same, in a chosen form.
///
/// # Errors
/// If the rule or a setting has no such program, or if a site is repeated or of another instance.
pub fn follower_program_in(form: Form, game: &Game, leader: &[Site]) -> Result<String> {
    let leader = game.openings_at(leader)?.required;
    let search_game = form.of(game.prepare_for_given_sites());
    check_opens("follower", search_game.r)?;
    check_size(game, &search_game, 1)?;
    let against = format!(
        "The follower's problem against the sites {}",
        game.instance().site_labels(&leader).join(", ")
    );
    let program = match search_game.near() {
        Some(near) => Program::covering_follower(&search_game, near, &leader),
        None => Program::follower(&search_game, &leader, 1.0),
    };
    Ok(program.to_lp_file(game.instance(), &[against, describe(game, &search_game)]))
}

/// The leader's program against these replies, at least one. Its optimum is a lower bound on the follower's demand.
///
/// # Errors
/// If the rule or a setting has no such program, or if a site is repeated or of another instance.
pub fn leader_program(game: &Game, replies: &[Vec<Site>]) -> Result<String> {
    leader_program_in(Form::Reduced, game, replies)
}

/// The same, in a chosen form.
///
/// # Errors
/// If the rule or a setting has no such program, or if a site is repeated or of another instance.
pub fn leader_program_in(form: Form, game: &Game, replies: &[Vec<Site>]) -> Result<String> {
    let required = game.instance().site_labels(&game.openings.required);
    let search_game = form.of(game.prepare(&game.openings));
    check_opens("leader", search_game.p)?;
    check_size(game, &search_game, 1)?;
    let mut family = Family::complete();
    for reply in replies.iter().rev() {
        if reply.len() != search_game.r {
            refuse!("a reply has r = {} sites, found {}", search_game.r, reply.len());
        }
        family.learn(&search_game, &game.openings.checked_sites(game.instance(), Firm::Follower, reply)?);
    }
    if replies.is_empty() {
        refuse!("the leader's program needs at least one reply");
    }
    check_size(game, &search_game, family.len())?;
    let mut comments =
        vec![format!("The leader's problem against {} replies", family.len()), describe(game, &search_game)];
    comments.extend(
        required.iter().map(|label| format!("The required site {label} counts as open, and not toward p")),
    );
    let replies = (1..).zip(family.iter());
    comments.extend(replies.map(|(number, reply)| {
        format!("reply{number} opens {}", game.instance().site_labels(&reply.sites).join(", "))
    }));
    let program = match search_game.near() {
        Some(near) => Program::covering_leader(&search_game, near, &family),
        None => Program::leader(&search_game, &search_game.sites_of(Firm::Leader), &family, 1.0),
    };
    Ok(program.to_lp_file(game.instance(), &comments))
}

/// Runs `iterative`, or the game's `ks` or `rks`, and returns its final family of replies. If the outcome is
/// optimal, the leader's program with that family has the same optimum, and so checks the proof.
///
/// # Errors
/// If the rule or a setting has no such program, or if a site is repeated or of another instance.
pub fn final_family(game: &Game, observer: &mut dyn Observer) -> Result<(Vec<Vec<Site>>, Outcome)> {
    let search_game = game.prepare(&game.openings);
    check_size(game, &search_game, FIRST_FAMILY)?;
    check_opens("leader", search_game.p)?;
    let method = match game.settings().method {
        method @ (Method::Ks | Method::Rks) => method,
        _ => Method::Iterative,
    };
    let game = Game::new(game.instance(), &Settings { method, plans: None, ..game.settings().clone() })?;
    let mut family = Family::complete();
    let outcome = game
        .run(&game.openings, observer, |game, run| iterative::solve(game, Microlp::LINKED, &mut family, run));
    let outcome = outcome.checked()?;
    family.learn(&search_game, &outcome.follower_sites);
    Ok((family.iter().map(|reply| reply.sites.clone()).collect(), outcome))
}
