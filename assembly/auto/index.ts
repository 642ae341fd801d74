export { copySolution } from '../search/solutions';
export { copyMember, marginOfRow, offerRows, placeRows, rebuildElite } from './elite';
export { climbRows, factorModel } from './model';
export { drawRows, inheritVelocities, keyOf, rememberRows } from './moves';
