//! The component that holds the camera, and turns gestures and keys into moves of it or news for the view.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use web_sys::Element;
use yew::prelude::*;

use super::camera::{Camera, Position};
use super::focus::Focus;
use super::keyboard::{self, Command, ZOOM_STEP, next_towards};
use super::legend::legend;
use super::outlines::Outlines;
use super::paint::Backdrop;
use super::pointer::{Effect, Gesture, Pointers, nearest};
use super::scene::{Scene, StoreKey};
use super::streets::{Requests, Server};
use super::surface::Surface;
use super::watch::Watch;
use crate::display::Display;
use crate::widgets::icon;

/// With more points than this, or a shading or streets, a moving map is redrawn only once it rests.
const MANY_POINTS: usize = 500;
const REST_MILLISECONDS: u32 = 120;

#[derive(Clone, Default, PartialEq)]
pub enum Draggable {
    #[default]
    Nothing,
    Points(Vec<usize>),
    Everything,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub scene: Scene,
    pub draggable: Draggable,
    pub on_gesture: Callback<Gesture>,
    pub on_point: Callback<Option<StoreKey>>,
    pub outlines: Option<Rc<Outlines>>,
    pub server: Option<Rc<Server>>,
    /// Hears whether no tile could be had.
    pub on_failure: Callback<bool>,
    pub display: Option<Display>,
}

pub enum Message {
    Resized,
    Press(PointerEvent),
    Travel(PointerEvent),
    Release(PointerEvent),
    Cancel,
    Wheel(WheelEvent),
    Command(Command),
    TileAnswered,
    Rest,
}

#[derive(Default)]
pub struct Stage {
    frame: NodeRef,
    surface: Surface,
    camera: Option<Camera>,
    /// Whether the user has moved the camera. Until then it follows the size of the map.
    steered: bool,
    rest: Option<Timeout>,
    pointers: Pointers,
    focus: Focus,
    /// Where a point is being dragged to.
    ghost: Option<Position>,
    tiles: Requests,
    watch: Option<Watch>,
}

impl Stage {
    fn pixel_of(&self, event: &MouseEvent) -> Position {
        let corner = self
            .frame
            .cast::<Element>()
            .map(|frame| frame.get_bounding_client_rect())
            .map_or([0.0; 2], |rect| [rect.left(), rect.top()]);
        [f64::from(event.client_x()) - corner[0], f64::from(event.client_y()) - corner[1]]
    }

    fn fit(&mut self, scene: &Scene) {
        let Some(frame) = self.frame.cast::<Element>() else { return };
        let fitted = Camera::fit(
            scene.data.map.main_bounds(&scene.new_stores()),
            [frame.client_width(), frame.client_height()].map(|side| side.max(1).into()),
        );
        self.camera = match self.camera {
            Some(camera) if self.steered => Some(Camera { size: fitted.size, ..camera }),
            _ => Some(fitted),
        };
        self.surface.is_stale = true;
    }

    fn paint_at_rest(&mut self, context: &Context<Self>) {
        let link = context.link().clone();
        self.rest = Some(Timeout::new(REST_MILLISECONDS, move || link.send_message(Message::Rest)));
    }

    fn look(&mut self, context: &Context<Self>, camera: Camera) {
        let Props { scene, server, .. } = context.props();
        self.camera = Some(camera);
        self.steered = true;
        if scene.data.instance.points().len() > MANY_POINTS || scene.is_sized || server.is_some() {
            self.paint_at_rest(context);
        } else {
            self.surface.is_stale = true;
        }
    }

    fn point_at(&mut self, props: &Props, focus: Focus) {
        if std::mem::replace(&mut self.focus, focus).store != focus.store {
            self.surface.is_stale = true;
            props.on_point.emit(focus.store);
        }
    }

    fn press(&mut self, props: &Props, camera: Camera, event: &PointerEvent) {
        let pixel = self.pixel_of(event);
        let held = Focus::under(&self.surface, &props.scene, camera, pixel, |point| match &props.draggable {
            Draggable::Nothing => false,
            Draggable::Points(points) => points.contains(point),
            Draggable::Everything => true,
        });
        self.pointers.press(event.pointer_id(), pixel, held.point);
        self.frame.cast::<Element>().inspect(|frame| drop(frame.set_pointer_capture(event.pointer_id())));
    }

    fn pointer(&mut self, context: &Context<Self>, camera: Camera, event: &PointerEvent, effect: Effect) {
        let props = context.props();
        let spot = self.pixel_of(event);
        let pixel = 1.0 / camera.scale;
        match effect {
            Effect::Nothing => {}
            Effect::Look(camera) => self.look(context, camera),
            Effect::Drag(point) => {
                let done = event.type_() == "pointerup";
                self.point_at(props, Focus::default());
                self.ghost = (!done).then_some(spot);
                props.on_gesture.emit(Gesture::Drag { at: camera.to_map(spot), point, pixel, done });
            }
            Effect::Hover | Effect::Tap => {
                let focus @ Focus { point, store } =
                    Focus::under(&self.surface, &props.scene, camera, spot, |_| true);
                // Where a tap places a store, a tooltip would cover the reply.
                let is_a_move = effect == Effect::Tap && matches!(props.draggable, Draggable::Points(_));
                self.point_at(props, if is_a_move { Focus::default() } else { focus });
                if effect == Effect::Tap {
                    // A marker may stand off its site.
                    let at = store
                        .map_or(camera.to_map(spot), |(_, point)| props.scene.data.map.positions()[point]);
                    props.on_gesture.emit(Gesture::Tap { at, point, pixel });
                }
            }
        }
    }

    fn obey(&mut self, context: &Context<Self>, camera: Camera, command: Command) {
        let props = context.props();
        let middle = camera.middle();
        let positions = props.scene.data.map.positions();
        let at = self.focus.point.map_or(camera.centre, |point| positions[point]);
        match command {
            Command::Pan([dx, dy]) => {
                self.look(context, camera.moved(middle, [middle[0] - 60.0 * dx, middle[1] + 60.0 * dy], 1.0))
            }
            Command::Go(direction) => {
                let next = next_towards(positions, at, direction)
                    .or(self.focus.point)
                    .or_else(|| nearest(0..positions.len(), positions, at, f64::INFINITY));

                self.point_at(props, Focus::on(&self.surface, camera, next));
                if let Some(point) =
                    next.filter(|&point| !camera.sees(camera.to_screen(positions[point]), -10.0))
                {
                    self.look(context, Camera { centre: positions[point], ..camera });
                }
            }
            Command::Pick => {
                props.on_gesture.emit(Gesture::Tap { at, point: self.focus.point, pixel: 1.0 / camera.scale })
            }
            Command::Delete => {
                if let Some(point) = self.focus.point.or(props.scene.selected) {
                    props.on_gesture.emit(Gesture::Delete(point));
                }
            }
            Command::Zoom(factor) => self.look(context, camera.moved(middle, middle, factor)),
            Command::Fit => {
                self.steered = false;
                self.fit(&props.scene);
            }
            Command::Leave => self.point_at(props, Focus::default()),
        }
    }
}

impl Component for Stage {
    type Message = Message;
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self::default()
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let new = context.props();
        if new.scene.data != old.scene.data {
            self.steered = Rc::ptr_eq(&new.scene.data.lineage, &old.scene.data.lineage);
            self.point_at(new, Focus::default());
            self.fit(&new.scene);
        } else if (&new.scene.leader, &new.scene.follower) != (&old.scene.leader, &old.scene.follower) {
            self.point_at(new, Focus { store: None, ..self.focus });
            if !self.steered {
                self.fit(&new.scene);
            }
        }
        let [sought, before] = [new, old].map(|props| props.scene.sought.as_ref().map(Rc::as_ptr));
        if sought != before
            && let Some(point) = new.scene.sought.as_deref()
            && let Some(camera) = self.camera
        {
            self.camera = Some(camera.close_to(&new.scene.data, *point));
            self.steered = true;
            self.surface.is_stale = true;
        }
        self.surface.is_stale |= (&new.scene, &new.outlines, &new.server, &new.display)
            != (&old.scene, &old.outlines, &old.server, &old.display);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let props = context.props();
        match (message, self.camera) {
            (Message::Resized, _) | (_, None) => self.fit(&props.scene),
            (Message::TileAnswered, _) if self.rest.is_none() => self.paint_at_rest(context),
            (Message::Rest, _) => {
                self.rest = None;
                self.surface.is_stale = true;
            }
            (Message::Cancel, _) => {
                self.pointers = Default::default();
                self.ghost = Default::default();
                self.point_at(props, Focus::default());
            }
            (Message::Wheel(event), Some(camera)) => {
                let at = self.pixel_of(&event);
                let pixels = event.delta_y() * if event.delta_mode() == 0 { 1.0 } else { 30.0 };
                self.look(context, camera.moved(at, at, (-pixels.clamp(-300.0, 300.0) / 400.0).exp()));
            }
            (Message::Command(command), Some(camera)) => self.obey(context, camera, command),
            (Message::Press(event), Some(camera)) if event.button() == 0 => self.press(props, camera, &event),
            (Message::Press(_) | Message::TileAnswered, _) => return false,
            (Message::Travel(event), Some(camera)) => {
                let effect = self.pointers.travel(event.pointer_id(), self.pixel_of(&event), camera);
                self.pointer(context, camera, &event, effect);
            }
            (Message::Release(event), Some(camera)) => {
                let effect = self.pointers.release(event.pointer_id());
                self.pointer(context, camera, &event, effect);
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let scene = &context.props().scene;
        let link = context.link();
        // A finger leaves when it lifts, and its tooltip should stay.
        let onpointerleave = link.batch_callback(|event: PointerEvent| {
            (event.pointer_type() == "mouse").then_some(Message::Cancel)
        });
        let onkeydown = link.batch_callback(|event: KeyboardEvent| {
            keyboard::command(&event).inspect(|_| event.prevent_default()).map(Message::Command)
        });
        let button = |name: &'static str, label: &'static str, command: Command| {
            html! { <button class="icon" aria-label={label} title={label} onclick={link.callback(move |_| Message::Command(command))}>{icon(name)}</button> }
        };
        html! {
            <>
                <div class="map-frame" ref={&self.frame} tabindex="0" role="application" aria-label={keyboard::HELP}
                    onpointerdown={link.callback(Message::Press)} onpointermove={link.callback(Message::Travel)} onpointerup={link.callback(Message::Release)}
                    onpointercancel={link.callback(|_| Message::Cancel)} {onpointerleave} {onkeydown}>
                    <canvas ref={&self.surface.canvas} data-camera={self.camera.map(|Camera { centre: [x, y], scale, .. }| format!("{x} {y} {scale}"))} />
                    <div aria-live="polite">{self.camera.and_then(|camera| self.focus.tooltip(&self.surface, scene, camera))}</div>
                    if let Some([x, y]) = self.ghost {
                        <div class="focus-ring" style={format!("left:{x}px;top:{y}px")} />
                    }
                </div>
                <div class="map-buttons">
                    {button("plus", "Zoom in", Command::Zoom(ZOOM_STEP))}
                    {button("minus", "Zoom out", Command::Zoom(1.0 / ZOOM_STEP))}
                    {button("fit", "Fit the map", Command::Fit)}
                </div>
                // An `if` keeps its place among its siblings. An absent `Option` would not, and Yew
                // would then reuse the frame's element, with its listeners, for the buttons.
                if let Some(camera) = self.camera {
                    {legend(scene, camera)}
                }
            </>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, first: bool) {
        let Props { scene, outlines, server, on_failure, .. } = context.props();
        let link = context.link();
        if first {
            self.watch = self.frame.cast().and_then(|frame| {
                Watch::new(&frame, link.callback(|()| Message::Resized), link.callback(Message::Wheel))
            });
            link.send_message(Message::Resized);
        }
        match self.camera {
            Some(camera) if self.surface.is_stale => {
                let tiles = self.tiles.show(
                    server.as_deref(),
                    &scene.data.map,
                    camera,
                    &link.callback(|()| Message::TileAnswered),
                );
                on_failure.emit(self.tiles.have_all_failed());
                let attribution = match server {
                    Some(server) if !tiles.is_empty() => server.attribution.clone(),
                    _ => String::new(),
                };
                let backdrop = Backdrop { outlines: outlines.clone(), tiles, attribution };
                self.surface.paint(
                    Scene { lit: scene.lit.or(self.focus.store), ..scene.clone() },
                    camera,
                    backdrop,
                );
            }
            Some(camera) => self.surface.shift(camera),
            None => {}
        }
    }
}
