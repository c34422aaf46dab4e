import { RESERVED } from "../names.ts";

/**
 * Whose turn it is. A job waits in its owner's backlog, and is released to BullMQ only when a slot is free for it, so
 * that the choice of owner is made as late as it can be. Each queue has two lanes: one to the workers' ordinary slots,
 * and one to their reserved slots, which only an owner with nothing running may take.
 */
export const turns = `
local RESERVED, ONE_JOB, HOUR = '${RESERVED}', 1e13, 3600000

-- CPU time is a debt that is paid off at the quota's rate, and 'paidAt' is when it will be gone. An hour's is the most.
local function mayRunAt(account) return tonumber(account.paidAt or 0) - HOUR end

local function charge(owner, milliseconds)
  local account = fields(key('owner', owner), 'paidAt', 'cpuSeconds')
  local quota = tonumber(account.cpuSeconds or 0)
  if quota == 0 then return end
  local paidAt = math.max(now, tonumber(account.paidAt or 0)) + math.ceil(milliseconds * 3600 / quota)
  call('HSET', key('owner', owner), 'paidAt', paidAt)
end

local function forgetOncePaid(account)
  call('PEXPIREAT', account, math.max(now + HOUR, tonumber(call('HGET', account, 'paidAt') or 0)))
end

-- The owner with the fewest released jobs goes first, and of those the one whose last turn is longest ago.
local function rank(owner)
  local account = fields(key('owner', owner), 'released', 'turnAt', 'paidAt')
  local score = tonumber(account.released or 0) * ONE_JOB + tonumber(account.turnAt or 0)
  if mayRunAt(account) > now then
    score = '+inf'
    call('ZADD', key('held'), mayRunAt(account), owner)
  end
  for _, queue in ipairs(call('SMEMBERS', key('queues'))) do
    if call('EXISTS', key('backlog', queue, owner)) == 1 then call('ZADD', key('turns', queue), score, owner)
    else call('ZREM', key('turns', queue), owner) end
  end
end

local function countInFlight(job, step)
  local account, flight = key('owner', job.owner), key('flight')
  call('HINCRBY', flight, 'jobs', step)
  call('HINCRBY', flight, 'jobs:' .. job.queue, step)
  call('HINCRBY', flight, 'bytes', step * job.size)
  call('HINCRBY', account, 'bytes', step * job.size)
  return call('HINCRBY', account, 'jobs', step)
end

local function enter(id, job, cpuSeconds)
  local account = key('owner', job.owner)
  if countInFlight(job, 1) == 1 then call('HSET', account, 'turnAt', now) end
  call('HSET', account, 'cpuSeconds', cpuSeconds)
  call('PERSIST', account)
  call('SADD', key('queues'), job.queue)
  call('ZADD', key('backlog', job.queue, job.owner), job.number, id)
  rank(job.owner)
end

local function leave(id, job)
  local account, lane = key('owner', job.owner), call('HGET', key('released'), id)
  if lane then
    call('HDEL', key('released'), id)
    call('HINCRBY', key('load'), lane, -1)
    call('HINCRBY', account, 'released', -1)
    call('HSET', account, 'turnAt', now)
  else
    call('ZREM', key('backlog', job.queue, job.owner), id)
  end
  if countInFlight(job, -1) == 0 then forgetOncePaid(account) end
end

-- Returns the id and lane of each job that it has released. The caller adds them to BullMQ.
local function dispatch()
  for _, owner in ipairs(call('ZRANGEBYSCORE', key('held'), '-inf', now)) do
    call('ZREM', key('held'), owner)
    rank(owner)
  end
  local queues, capacity, load = call('SMEMBERS', key('queues')), numbers(key('capacity')), numbers(key('load'))

  -- A worker's slots serve all of its queues. Jobs in a lane that has lost its workers take up no slot.
  local function freeLane(kind, queue)
    local used, group = 0, capacity['group:' .. queue]
    for _, each in ipairs(queues) do
      if capacity['group:' .. each] == group then used = used + math.min(load[kind .. each], capacity[kind .. each]) end
    end
    return load[kind .. queue] < capacity[kind .. queue] and used < capacity[kind .. '*' .. group] and kind .. queue
  end

  local function nextOf(queue)
    local owner, score = unpack(call('ZRANGEBYSCORE', key('turns', queue), '-inf', '(+inf', 'WITHSCORES', 'LIMIT', 0, 1))
    local lane = owner and (freeLane('', queue) or (tonumber(score) < ONE_JOB and freeLane(RESERVED, queue)))
    if not lane then return nil end
    local id, number = unpack(call('ZRANGE', key('backlog', queue, owner), 0, 0, 'WITHSCORES'))
    return {id = id, queue = queue, lane = lane, owner = owner, score = tonumber(score), number = tonumber(number)}
  end

  local released = {}
  while true do
    local best
    for _, queue in ipairs(queues) do
      local job = nextOf(queue)
      if job and (not best or job.score < best.score or (job.score == best.score and job.number < best.number)) then
        best = job
      end
    end
    if not best then return released end
    call('ZREM', key('backlog', best.queue, best.owner), best.id)
    call('HSET', key('released'), best.id, best.lane)
    load[best.lane] = call('HINCRBY', key('load'), best.lane, 1)
    call('HINCRBY', key('owner', best.owner), 'released', 1)
    call('HSET', key('owner', best.owner), 'turnAt', now)
    rank(best.owner)
    released[#released + 1] = {best.id, best.lane}
  end
end

-- Forgets the workers that have fallen silent, and adds up the slots of the rest: for each queue, and for each group
-- of queues that are joined by the workers that they share.
local function countSlots()
  for _, worker in ipairs(call('ZRANGEBYSCORE', key('crew', 'expiry'), '-inf', now)) do
    call('ZREM', key('crew', 'expiry'), worker)
    call('HDEL', key('crew'), worker)
  end
  call('DEL', key('capacity'))
  local workers, groups = {}, {}
  for i, json in ipairs(call('HVALS', key('crew'))) do
    workers[i] = cjson.decode(json)
    for _, queue in ipairs(workers[i].queues) do
      local joined = groups[queue]
      for each, group in pairs(groups) do if group == joined then groups[each] = i end end
      groups[queue] = i
    end
  end
  for queue, group in pairs(groups) do call('HSET', key('capacity'), 'group:' .. queue, group) end
  for _, worker in ipairs(workers) do
    if #worker.queues > 0 then table.insert(worker.queues, '*' .. groups[worker.queues[1]]) end
    for _, queue in ipairs(worker.queues) do
      call('HINCRBY', key('capacity'), queue, worker.slots)
      call('HINCRBY', key('capacity'), RESERVED .. queue, worker.reservedSlots)
    end
  end
end
`;
