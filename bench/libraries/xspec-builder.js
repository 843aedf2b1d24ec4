import { attribute, ExpressionSpecBuilder, L, N, S, SS, setAll } from 'dynamodb-xspec';

export const update = (i) =>
  new ExpressionSpecBuilder()
    .addUpdate(
      N('visits').set(N('visits').plus(1 + (i % 5))),
      S('name').set(`name ${i}`),
      S('profile.city').set(`city ${i}`),
      L('log').set(L('log').listAppend(`event ${i}`)),
      SS('tags').append(`tag ${i}`),
      attribute('draft').remove(),
    )
    .withCondition(
      N('age')
        .between(18, 65 + (i % 9))
        .and(S('name').exists()),
    )
    .buildForUpdate();

export const query = (i) =>
  new ExpressionSpecBuilder()
    .withKeyCondition(S('pk').eq(`org${i}`).and(S('sk').beginsWith('user')))
    .withCondition(
      N('age')
        .ge(18 + (i % 9))
        .and(S('name').ne(`name ${i}`))
        .and(SS('tags').contains('staff')),
    )
    .addProjections('name', 'age', 'visits')
    .buildForQuery();

export const adHoc = (body) => new ExpressionSpecBuilder().addUpdate(setAll(body)).buildForUpdate();
