/** Named events, their handlers, and conditions on when a handler runs. */
export { type Condition, PeriodicCondition } from "./conditions.ts";
export {
  ConditionalEventHandler,
  EventHandler,
  type Handler,
  type RemainingParams,
} from "./handlers.ts";
export { EventManager, type HandlerLike } from "./manager.ts";
