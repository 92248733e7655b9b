/** State that lasts only until the text changes or the cursor moves. */

import { type Extension, type StateEffectType, StateField } from "@codemirror/state";

export function transient<Shown>(
  set: StateEffectType<Shown | null>,
  provide: (field: StateField<Shown | null>) => Extension,
): StateField<Shown | null> {
  return StateField.define<Shown | null>({
    create: () => null,
    update(shown, change) {
      const effect = change.effects.find((each) => each.is(set));
      if (effect) return effect.value;
      return change.docChanged || !change.newSelection.eq(change.startState.selection)
        ? null
        : shown;
    },
    provide,
  });
}
