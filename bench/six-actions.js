/** The six-action update with typed paths, as source text for the compiler. */
export const sixActions = `
import { ExpressionSpecBuilder, paths } from 'dynamodb-xspec';
interface User {
  id: string; name: string; age: number; visits: number; draft?: string;
  profile: { city: string }; log: string[]; tags: Set<string>;
}
const { S, N, L, SS } = paths<User>();
export const spec = new ExpressionSpecBuilder<User>()
  .addUpdate(
    N('visits').set(N('visits').plus(1)), S('name').set('Ada'), S('profile.city').set('Oslo'),
    L('log').set(L('log').listAppend('event')), SS('tags').append('tag'), S('draft').remove(),
  )
  .withCondition(N('age').between(18, 65).and(S('name').exists()))
  .buildForUpdate();`;
