//! The one message that the page shows at a time.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::remedies::remedy_buttons;
use super::save::save_experiment;
use crate::import::Importer;
use crate::state::{Action, Notice, Store, on};
use crate::widgets::icon;
use crate::wording::{amount, sentence};

const INFO_MILLISECONDS: u32 = 8_000;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub importer: Importer,
}

#[function_component]
pub fn NoticeBar(Props { store, importer }: &Props) -> Html {
    let dismiss = on(store, |_, ()| Action::Notify(None));
    use_effect_with(store.notice.clone(), {
        let dismiss = dismiss.clone();
        move |notice| {
            let is_brief = matches!(notice, Some(Notice::Info(text)) if text.len() < 200);
            let timer = is_brief.then(|| Timeout::new(INFO_MILLISECONDS, move || dismiss.emit(())));
            move || drop(timer)
        }
    });
    let shown = store.notice.as_ref().filter(|notice| !(*importer.picking && matches!(notice, Notice::Refusal(_)))).map(|notice| {
        let (role, text) = match notice {
            Notice::Info(text) => ("status", text.clone()),
            Notice::Error(cause) => ("alert", sentence(cause)),
            Notice::Refusal(error) => ("alert", sentence(&error.message())),
            Notice::LongLink(length) => ("alert", format!("Link copied. It has {} characters, and some chat tools cut it short. Mail it, or send the file.", amount(*length as f64))),
            Notice::TooLarge => ("alert", "This data is too large for a link. It is kept in this browser; to share it, send the file.".into()),
        };
        html! {
            <div class={classes!("notice", matches!(notice, Notice::Error(_) | Notice::Refusal(_)).then_some("error"))} {role} data-testid="notice">
                <div class="note">
                    <p>{text}</p>
                    if let Notice::Refusal(error) = notice { {remedy_buttons(importer, error.remedies())} }
                </div>
                if matches!(notice, Notice::TooLarge | Notice::LongLink(_)) {
                    <button class="primary" onclick={save_experiment(store)}>{"Save the experiment"}</button>
                }
                <button class="icon" aria-label="Dismiss" onclick={dismiss.reform(drop)}>{icon("close")}</button>
            </div>
        }
    });
    html! { <div class="notices">{shown}</div> }
}
