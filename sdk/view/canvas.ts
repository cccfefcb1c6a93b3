// The room that a drawing has on the page, in pixels. The page's script and its writer both go by it.
export const CANVAS_WIDTH = 1180;
export const MAX_HEIGHT = 1500;
/** Below this many pixels to a unit of the drawing, labels are hard to read. */
export const LEGIBLE_SCALE = 0.85;
