//! A solver worker that takes one request at a time. A new request replaces the running one, whose
//! replies are never delivered.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use foothold::Settings;
use gloo_timers::callback::Timeout;
use yew::Callback;

use super::channel::Channel;
use crate::data::Data;
use crate::state::State;
use crate::worker::solver::{Question, Request, Update};
use crate::worker::{Reply, pack};

/// A replaced request gets this long to finish, which is quicker than starting a new worker.
const GRACE_MILLISECONDS: u32 = 50;
// A game within both these limits is solved before a faster solver could be fetched.
const MOST_PAIRS_IF_SMALL: usize = 100 * 100;
const MOST_STORES_IF_SMALL: usize = 12;

#[derive(Clone, PartialEq)]
pub struct Job {
    pub data: Data,
    pub settings: Settings,
    pub(crate) question: Question,
}

impl Job {
    /// A question about the experiment on the page.
    pub(crate) fn new(state: &State, question: Question) -> Self {
        Self { data: state.data.clone(), settings: state.settings.clone(), question }
    }

    /// A plain run of a variant of the experiment, for setting beside others.
    pub fn variant(state: &State, change: impl FnOnce(&mut Settings)) -> Self {
        let mut job = Self::new(state, Question::Solve { with_steps: false });
        job.settings.threads = 1;
        job.settings.plans = None;
        change(&mut job.settings);
        job
    }
}

struct Order {
    data: Data,
    settings: Settings,
    request: Request,
    on_reply: Callback<Reply<Update>>,
}

#[derive(Default)]
struct Inner {
    channel: Option<Channel>,
    /// Whether the worker is the full solver, which can do all that the page's own can.
    is_full_solver: bool,
    /// The instance that the worker has.
    loaded: Option<Data>,
    busy: bool,
    /// Who wants the running request's replies, if anyone still does.
    listener: Option<Callback<Reply<Update>>>,
    waiting: Option<Order>,
    grace: Option<Timeout>,
}

/// Both solvers give the same answers, but only the full one has microlp and is built for speed.
fn needs_full_solver(data: &Data, settings: &Settings, request: &Request) -> bool {
    let pairs = data.instance.customers().len().saturating_mul(data.instance.sites().len());
    let stores = settings.p.unwrap_or(0).saturating_add(settings.r.unwrap_or(0));
    let is_large = pairs > MOST_PAIRS_IF_SMALL || stores > MOST_STORES_IF_SMALL;
    match request {
        Request::Ask(Question::Solve { .. } | Question::Time) => is_large || settings.need_microlp(),
        Request::Ask(Question::Rank) | Request::StartProof | Request::Work(_) => is_large,
        Request::Ask(_) => false,
    }
}

#[derive(Clone, Default)]
pub(super) struct Solver(Rc<RefCell<Inner>>);

impl Solver {
    pub fn ask(&self, job: &Job, request: Request, on_reply: Callback<Reply<Update>>) {
        self.0.borrow_mut().waiting =
            Some(Order { data: job.data.clone(), settings: job.settings.clone(), request, on_reply });
        self.abandon_running();
    }

    pub fn cancel(&self) {
        self.0.borrow_mut().waiting = None;
        self.abandon_running();
    }

    fn abandon_running(&self) {
        let mut inner = self.0.borrow_mut();
        inner.listener = None;
        if !inner.busy {
            drop(inner);
            return self.start_waiting();
        }
        let weak = Rc::downgrade(&self.0);
        inner.grace.get_or_insert_with(|| {
            Timeout::new(GRACE_MILLISECONDS, move || Self::receive(&weak, Reply::Crashed(String::new())))
        });
    }

    fn start_waiting(&self) {
        let mut inner = self.0.borrow_mut();
        let Some(Order { data, settings, request, on_reply }) = inner.waiting.take() else { return };
        inner.busy = true;
        inner.listener = Some(on_reply);
        if !inner.is_full_solver && needs_full_solver(&data, &settings, &request) {
            inner.channel = None;
            inner.loaded = None;
            inner.is_full_solver = true;
        }
        let program = if inner.is_full_solver { "programs" } else { "app" };
        let is_new = inner.loaded.replace(data.clone()).is_none_or(|loaded| loaded != data);
        let message = pack(&(settings, request), is_new.then(|| data.bytes()).as_slice());
        let weak = Rc::downgrade(&self.0);
        let channel = inner.channel.take().map_or_else(
            || {
                Channel::open(program, move |reply: Reply<Update>, attachments| {
                    Self::receive(&weak, reply.with_attachments(&attachments))
                })
            },
            Ok,
        );
        if let Err(cause) = channel.and_then(|channel| inner.channel.insert(channel).send(&message)) {
            drop(inner);
            Self::receive(&Rc::downgrade(&self.0), Reply::Crashed(cause));
        }
    }

    fn receive(weak: &Weak<RefCell<Inner>>, reply: Reply<Update>) {
        let Some(solver) = weak.upgrade().map(Self) else { return };
        let mut inner = solver.0.borrow_mut();
        let listener = inner.listener.clone();
        let finished = !matches!(reply, Reply::Progress(_));
        if finished {
            inner.busy = false;
            inner.listener = None;
            inner.grace = None;
        }
        if matches!(reply, Reply::Crashed(_)) {
            inner.channel = None;
            inner.loaded = None;
        }
        drop(inner);
        if finished {
            solver.start_waiting();
        }
        if let Some(listener) = listener {
            listener.emit(reply);
        }
    }
}
