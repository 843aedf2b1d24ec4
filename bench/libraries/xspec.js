import { attribute, forQuery, forUpdate, L, N, S, SS, setAll } from 'dynamodb-xspec';

export const update = (i) =>
  forUpdate(
    [
      N('visits').set(N('visits').plus(1 + (i % 5))),
      S('name').set(`name ${i}`),
      S('profile.city').set(`city ${i}`),
      L('log').set(L('log').listAppend(`event ${i}`)),
      SS('tags').append(`tag ${i}`),
      attribute('draft').remove(),
    ],
    N('age')
      .between(18, 65 + (i % 9))
      .and(S('name').exists()),
  );

export const query = (i) =>
  forQuery(S('pk').eq(`org${i}`).and(S('sk').beginsWith('user')), {
    filter: N('age')
      .ge(18 + (i % 9))
      .and(S('name').ne(`name ${i}`))
      .and(SS('tags').contains('staff')),
    projection: ['name', 'age', 'visits'],
  });

export const adHoc = (body) => forUpdate(setAll(body));
