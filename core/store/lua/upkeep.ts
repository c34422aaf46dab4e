export const upkeepScripts = {
  /** Arguments: the worker's id, its standing, and how long that holds. Returns the released jobs. */
  enrolWorker: `
call('HSET', key('crew'), ARGV[1], ARGV[2])
call('ZADD', key('crew', 'expiry'), now + ARGV[3], ARGV[1])
countSlots()
return dispatch()`,

  /**
   * Arguments: the retention's seconds and bytes, and how long a queue may be without workers. Returns the released
   * jobs, and some of those that have waited that long. It writes nothing while there is nothing to do.
   */
  sweepStore: `
if call('ZCOUNT', key('crew', 'expiry'), '-inf', now) > 0 then countSlots() end
trim(tonumber(ARGV[1]), tonumber(ARGV[2]))
expireLoose()

local capacity, flight, stranded = numbers(key('capacity')), numbers(key('flight')), {}
local function collect(queue)
  local released = call('HGETALL', key('released'))
  for i = 1, #released, 2 do
    if released[i + 1] == queue or released[i + 1] == RESERVED .. queue then table.insert(stranded, released[i]) end
  end
  for _, owner in ipairs(call('ZRANGE', key('turns', queue), 0, 999)) do
    if #stranded >= 1000 then return end
    for _, id in ipairs(call('ZRANGE', key('backlog', queue, owner), 0, 999)) do table.insert(stranded, id) end
  end
end
for _, queue in ipairs(call('SMEMBERS', key('queues'))) do
  local absence = key('unserved', queue)
  if capacity[queue] > 0 or flight['jobs:' .. queue] == 0 then
    call('DEL', absence)
  else
    -- Only time in which sweeps have seen it counts, so that jobs outlast a stop of the whole service.
    local unseen = math.min(now - tonumber(call('HGET', absence, 'seenAt') or now), 2000)
    call('HSET', absence, 'seenAt', now)
    if call('HINCRBY', absence, 'ms', unseen) >= tonumber(ARGV[3]) then collect(queue) end
  end
end
return {dispatch(), stranded}`,

  /** Arguments: owner, their quota of CPU seconds, and the milliseconds to charge. */
  chargeOwner: `
local account = key('owner', ARGV[1])
call('HSET', account, 'cpuSeconds', ARGV[2])
charge(ARGV[1], tonumber(ARGV[3]))
if tonumber(call('HGET', account, 'jobs') or 0) > 0 then rank(ARGV[1]) else forgetOncePaid(account) end`,

  /** Arguments: owner, requests a minute. Returns how many milliseconds too early the request is. */
  spendRequest: `
local hash = key('rate', ARGV[1])
local paidAt = math.max(now, tonumber(call('GET', hash) or 0)) + 60000 / ARGV[2]
local early = math.floor(paidAt - now - 60000)
if early > 0 then return early end
call('SET', hash, paidAt, 'PX', 61000)
return 0`,
};
